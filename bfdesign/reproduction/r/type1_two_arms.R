worst_error <- function(design, rule, h0, shares = ending_shares(design, rule)) {
  rejects <- Map(function(share, decision) share * (decision %in% c("efficacy", "harm")), shares, rule)
  n <- design$treatment
  at_control <- function(control) {
    by_count <- unlist(Map(function(m, share) dbinom(0:m, m, control) %*% share, design$control, rejects))
    error <- function(rate) sum(by_count * dbinom(sequence(n + 1) - 1, rep(n, n + 1), min(max(rate, 0), 1)))
    highest(error, max(control + h0[1], 0), min(control + h0[2], 1), points = 21)
  }
  highest(at_control, max(design$control_range[1], -h0[2]), min(design$control_range[2], 1 - h0[1]))
}

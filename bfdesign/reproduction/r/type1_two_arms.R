# h0 is a range of the treatment rate less the control rate.
worst_error <- function(design, rule, h0) {
  shares <- ending_shares(design, rule)
  rejects <- Map(function(share, decision) share * (decision %in% c("efficacy", "harm")), shares, rule)
  at_control <- function(control) {
    by_count <- unlist(Map(function(n, share) dbinom(0:n, n, control) %*% share, design$control, rejects))
    n <- design$treatment
    error <- function(rate) sum(by_count * dbinom(sequence(n + 1) - 1, rep(n, n + 1), min(max(rate, 0), 1)))
    highest(error, max(control + h0[1], 0), min(control + h0[2], 1), points = 21)
  }
  highest(at_control, max(design$control_range[1], -h0[2]), min(design$control_range[2], 1 - h0[1]))
}

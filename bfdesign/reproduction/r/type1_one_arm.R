worst_error <- function(design, rule, h0, shares = ending_shares(design, rule)) {
  highest(function(rate) rejection(design, rule, at_rates(0, rate), shares), h0[1], h0[2])
}

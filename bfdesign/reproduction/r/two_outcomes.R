# The probability that a patient has both of two outcomes, from their rates and their odds ratio.
both_outcomes <- function(first, second, odds_ratio) {
  ends <- c(max(first + second - 1, 0), min(first, second))
  if (ends[2] - ends[1] < 1e-14) {
    return(ends[2])
  }
  excess <- function(both) both * (1 - first - second + both) - odds_ratio * (first - both) * (second - both)
  uniroot(excess, ends, tol = 1e-15)$root
}

# The joint distribution of two counts after one more patient. Rows count the first outcome, from 0.
add_patient <- function(mass, first, second, both) {
  (1 - first - second + both) * rbind(cbind(mass, 0), 0) +
    (first - both) * rbind(0, cbind(mass, 0)) +
    (second - both) * rbind(cbind(0, mass), 0) +
    both * rbind(0, cbind(0, mass))
}

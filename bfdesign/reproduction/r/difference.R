# The difference of the observed rates.
test_statistic <- function(design, y_c, n_c, y_t, n_t) {
  difference <- y_t / n_t - y_c / n_c
  if (design$sides == 2) abs(difference) else difference
}

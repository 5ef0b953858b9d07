# The likeliest control rate if the treatment's is `margin` higher (Farrington and Manning 1990).
# With a margin it is found by bisection on the slope of the log-likelihood.
rate_under_h0 <- function(y_c, n_c, y_t, n_t, margin) {
  if (margin == 0) return((y_c + y_t) / (n_c + n_t))
  low <- max(0, -margin)
  width <- 1 - abs(margin)
  while (width > 1e-14) {
    width <- width / 2
    q_c <- low + width
    q_t <- q_c + margin
    slope <- y_c / q_c - (n_c - y_c) / (1 - q_c) + y_t / q_t - (n_t - y_t) / (1 - q_t)
    low <- low + width * (slope > 0)
  }
  low + width / 2
}

# Barnard's test uses the score statistic z itself, and the large-sample tests use a normal p-value.
# Wald's has the observed rates in its variance, and Yates's moves the difference towards 0.
test_statistic <- function(design, y_c, n_c, y_t, n_t) {
  excess <- y_t / n_t - y_c / n_c - design$margin
  if (design$statistic == "yates") excess <- sign(excess) * pmax(abs(excess) - (1 / n_c + 1 / n_t) / 2, 0)
  if (design$statistic == "wald") {
    q_c <- y_c / n_c
    q_t <- y_t / n_t
  } else {
    q_c <- rate_under_h0(y_c, n_c, y_t, n_t, design$margin)
    q_t <- q_c + design$margin
  }
  z <- ifelse(abs(excess) < 1e-14, 0, excess / sqrt(q_c * (1 - q_c) / n_c + q_t * (1 - q_t) / n_t))
  if (design$sides == 2) z <- abs(z)
  if (design$cutoffs_are_p_values) design$sides * pnorm(-z) else z
}

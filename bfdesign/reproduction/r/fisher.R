# Fisher's p-value, by which Boschloo's test also orders the outcomes. The two-sided one sums the tables
# with the same margins that are no more likely than the observed one, as fisher.test does.
test_statistic <- function(design, y_c, n_c, y_t, n_t) {
  if (design$sides == 1) return(phyper(y_t - 1, n_t, n_c, y_c + y_t, lower.tail = FALSE))
  p <- array(NA_real_, dim(y_t))
  for (same_margins in split(seq_along(p), y_c + y_t)) {
    chances <- dhyper(y_t[same_margins], n_t, n_c, y_c[same_margins] + y_t[same_margins])
    p[same_margins] <- sapply(chances, function(observed) sum(chances[chances <= observed * (1 + 1e-7)]))
  }
  p
}

# H0 is rejected if P(H1 | data) >= efficacy, and futility is P(H1 | data) <= futility. NA is no threshold.
# They are compared as odds, with ties within 1e-9.
evidence_for <- function(design, look) {
  prior_odds <- c(joint(design$analysis_prior$h1, 0, 0) / joint(design$analysis_prior$h0, 0, 0))
  odds <- prior_odds / bf01(design, look)
  at <- lapply(design$posterior, function(p) p[look] / (1 - p[look]))
  list(h1 = which(odds >= at$efficacy * (1 - 1e-9)), h0 = which(odds <= at$futility * (1 + 1e-9)))
}

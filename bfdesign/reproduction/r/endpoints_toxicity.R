# Toxicity is independent of both endpoints, and overrides any other conclusion. Under h1 just one endpoint
# works: the one with the lower chance of success.
endpoints_toxicity_figures <- function(design) {
  boundary <- toxicity_boundary(design$toxicity)
  under <- list(h0 = endings_where(design, c(0, 0)))
  if (!is.null(design$endpoints$p1)) {
    single <- list(endings_where(design, c(1, 0)), endings_where(design, c(0, 1)))
    under$h1 <- single[[which.min(sapply(single, function(ends) round(sum(ends$efficacy), 12)))]]
  }
  figures <- list()
  for (hypothesis in names(under)) {
    for (level in c("acceptable", "unacceptable")) {
      ends <- under[[hypothesis]]
      going <- not_stopped(boundary, design$toxicity[[level]])
      efficacy <- sum(ends$efficacy * going[design$treatment])
      futility <- sum(ends$futility * going[design$treatment])
      en <- sum((ends$efficacy + ends$futility) * cumsum(c(1, going))[design$treatment])
      labels <- paste(hypothesis, level, c("efficacy", "futility", "toxicity", "en"), sep = "_")
      figures[labels] <- list(efficacy, futility, 1 - efficacy - futility, en)
    }
  }
  figures
}

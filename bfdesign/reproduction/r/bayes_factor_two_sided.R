# A look's decisions, with a row for 0, 1, ... control responders and a column for 0, 1, ... on treatment.
# A rejection of H0 is harm unless the observed rate is the better one: the higher if `better` is 1.
decisions <- function(design, look) {
  n_c <- design$control[look]
  n_t <- design$treatment[look]
  comparator <- if (n_c > 0) 0:n_c / n_c else design$analysis_prior$h0$point
  looks_better <- design$better * outer(-comparator, 0:n_t / n_t, "+") > 1e-12
  evidence <- evidence_for(design, look)
  decision <- matrix("", n_c + 1, n_t + 1)
  decision[evidence$h0] <- "futility"
  decision[evidence$h1] <- "harm"
  decision[intersect(evidence$h1, which(looks_better))] <- "efficacy"
  decision
}

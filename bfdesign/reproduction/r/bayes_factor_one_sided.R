# A look's decisions, with a row for 0, 1, ... control responders and a column for 0, 1, ... on treatment.
decisions <- function(design, look) {
  evidence <- evidence_for(design, look)
  decision <- array("", dim(evidence$h1))
  decision[which(evidence$h0)] <- "futility"
  decision[which(evidence$h1)] <- "efficacy"
  decision
}

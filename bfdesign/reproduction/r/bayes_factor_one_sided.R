# A look's decisions, with a row for 0, 1, ... control responders and a column for 0, 1, ... on treatment.
decisions <- function(design, look) {
  evidence <- evidence_for(design, look)
  open <- matrix("", design$control[look] + 1, design$treatment[look] + 1)
  replace(replace(open, evidence$h0, "futility"), evidence$h1, "efficacy")
}

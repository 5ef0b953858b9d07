# The outcomes that meet all the criteria of a conclusion. Each criterion has a threshold for each look,
# and NA where the look cannot reach that conclusion.
meets <- function(design, look, criteria, holds) {
  thresholds <- vapply(criteria, function(by_look) as.numeric(by_look[look]), 0)
  possible <- length(thresholds) > 0 && !anyNA(thresholds)
  met <- matrix(possible, design$control[look] + 1, design$treatment[look] + 1)
  if (!possible) return(met)
  for (name in names(thresholds)) {
    met <- met & holds(prob_better(design, look, design$reference_values[[name]]), thresholds[[name]])
  }
  met
}

# Go ("efficacy") needs P(effect better than the value | data) at or above each of its thresholds, and no-go
# ("futility") needs it below each of its own. No-go prevails, and at the last look the rest is "consider".
decisions <- function(design, look) {
  go <- meets(design, look, design$go, Negate(is_below))
  no_go <- meets(design, look, design$no_go, is_below)
  ifelse(no_go, "futility", ifelse(go, "efficacy", ""))
}

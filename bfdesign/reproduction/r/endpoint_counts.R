# At a look, futility needs both counts at or below their cut-offs, and efficacy either at or above its own.
# Among n patients, a cut-off of -1 or n + 1 is never met.
cutoffs <- function(design, look) {
  list(futility = design$endpoints$futility[[look]], efficacy = design$endpoints$efficacy[[look]])
}

# The responders on treatment that lead to each conclusion at each look, for 0, 1, ... control responders.
as_runs <- function(x) toString(paste(which(diff(c(0, x)) > 0) - 1, which(diff(c(x, 0)) < 0) - 1, sep = "-"))
boundary_figures <- function(design, rule) {
  conclusions <- rep(c("futility", "efficacy", "harm"), each = length(rule))
  found <- Map(function(decision, name) apply(decision == name, 1, as_runs), rule, conclusions)
  setNames(found, paste0(conclusions, "_", seq_along(rule)))
}

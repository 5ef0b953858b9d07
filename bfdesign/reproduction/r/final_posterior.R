# The final statistic is the posterior probability of H1.
final_statistic <- function(design) {
  prob_better(design, length(design$treatment), design$edge_of_h0)
}

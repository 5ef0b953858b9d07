# BOP2 (Zhou, Lee and Yuan 2017) compares P(H1 | data) with thresholds that move with the share of the
# patients seen. Without eta, no interim analysis stops for efficacy.
decisions <- function(design, look) {
  share <- design$treatment[look] / max(design$treatment)
  prob_h1 <- prob_better(design, look, design$edge_of_h0)
  decision <- array(if (share == 1) "efficacy" else "", dim(prob_h1))
  if (!is.null(design$eta)) {
    decision[!is_below(prob_h1, 1 - (1 - design$lambda) * share^design$eta)] <- "efficacy"
  }
  decision[is_below(prob_h1, design$lambda * share^design$gamma)] <- "futility"
  decision
}

# Early stops and the expected size, at the acceptable rate of toxicity (h0) and the unacceptable one (h1).
safety_figures <- function(design) {
  plan <- design$toxicity
  boundary <- toxicity_boundary(plan)
  # The probability that each patient is enrolled.
  h0 <- c(1, head(not_stopped(boundary, plan$acceptable), -1))
  h1 <- c(1, head(not_stopped(boundary, plan$unacceptable), -1))
  list(pet_h0 = 1 - tail(h0, 1), pet_h1 = 1 - tail(h1, 1), en_h0 = sum(h0), en_h1 = sum(h1))
}

# One arm under the rules for response and for toxicity, patient by patient. Toxicity overrides any other
# conclusion. `succeeds` has, for each look, the probability of success by responders and by toxicities.
under_both_rules <- function(design, rule, response, toxicity) {
  boundary <- toxicity_boundary(design$toxicity)
  both <- both_outcomes(response, toxicity, design$toxicity$odds_ratio)
  ends <- c(efficacy = 0, futility = 0, harm = 0, toxicity = 0)
  mass <- matrix(1)
  enrolled <- numeric(0)
  succeeds <- list()
  for (n in seq_along(boundary)) {
    enrolled[n] <- sum(mass)
    mass <- add_patient(mass, response, toxicity, both)
    ends["toxicity"] <- ends["toxicity"] + sum(mass[, 0:n >= boundary[n]])
    mass[, 0:n >= boundary[n]] <- 0
    for (look in which(design$treatment == n)) {
      verdict <- rule[[look]][1, ]
      for (name in c("efficacy", "futility", "harm")) ends[name] <- ends[name] + sum(mass[verdict == name, ])
      succeeds[[look]] <- mass * (verdict == "efficacy")
      mass[verdict != "", ] <- 0
    }
  }
  c(as.list(ends), list(en = sum(enrolled), pet = 1 - tail(enrolled, 1), succeeds = succeeds))
}

# How the trial ends at each rate of response and of toxicity. The joint power is h1_acceptable_efficacy.
both_rules_figures <- function(design, rule) {
  figures <- list()
  for (hypothesis in names(design$toxicity$response)) {
    for (level in c("acceptable", "unacceptable")) {
      response <- design$toxicity$response[[hypothesis]]
      ends <- under_both_rules(design, rule, response, design$toxicity[[level]])
      for (name in c("efficacy", "futility", "toxicity", "en")) {
        figures[[paste(hypothesis, level, name, sep = "_")]] <- ends[[name]]
      }
    }
  }
  figures
}

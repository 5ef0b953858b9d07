# Bryant and Day (1995). The error rates count both rules, at the acceptable rate of toxicity.
bryant_day_figures <- function(design, rule) {
  figures <- list()
  for (hypothesis in names(design$toxicity$response)) {
    response <- design$toxicity$response[[hypothesis]]
    ends <- under_both_rules(design, rule, response, design$toxicity$acceptable)
    figures[[if (hypothesis == "h0") "type1" else "power"]] <- ends$efficacy
    figures[[paste0("pet_", hypothesis)]] <- ends$pet
  }
  figures
}

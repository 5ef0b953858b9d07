fixed_rate_figures <- function(design, rule) {
  mass <- lapply(design$rates, function(rates) at_rates(rates$control, rates$treatment))
  under <- function(h) characteristics(design, rule, mass[[h]], "freq_", paste0("_", h))
  power <- if (!is.null(mass$h1)) list(freq_power = rejection(design, rule, mass$h1))
  c(power, do.call(c, lapply(names(mass), under)))
}

fixed_rate_figures <- function(design, rule) {
  mass <- lapply(design$rates, do.call, what = at_rates)
  ends <- lapply(names(mass), function(h) characteristics(design, rule, mass[[h]], "freq_", paste0("_", h)))
  row <- function(rate) characteristics(design, rule, at_rates(design$table$control, rate), "table_", "")
  columns <- do.call(Map, c(f = c, lapply(design$table$treatment, row)))
  c(freq_power = if (!is.null(mass$h1)) rejection(design, rule, mass$h1), do.call(c, ends), columns)
}

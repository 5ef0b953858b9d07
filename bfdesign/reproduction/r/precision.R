# The half-width at the expected rates, and sums over all outcomes that are not negligible.
precision_figures <- function(design) {
  plan <- design$precision
  n <- c(design$control, design$treatment)
  limits_at <- function(control, treatment) {
    if (n[1] == 0) {
      return(rate_limits(plan$interval, plan$confidence, n[2], treatment))
    }
    difference_limits(plan$interval, plan$confidence, n, control, treatment)
  }
  mass <- outer(dbinom(0:n[1], n[1], plan$control_rate), dbinom(0:n[2], n[2], plan$treatment_rate))
  kept <- which(mass > 1e-14, arr.ind = TRUE)
  mass <- mass[kept]
  limits <- limits_at((kept[, 1] - 1) / n[1], (kept[, 2] - 1) / n[2])
  half_width <- (limits[, 2] - limits[, 1]) / 2
  truth <- plan$treatment_rate - plan$control_rate
  figures <- list(
    half_width = diff(c(limits_at(plan$control_rate, plan$treatment_rate))) / 2,
    expected_half_width = sum(mass * half_width),
    coverage = sum(mass[limits[, 1] <= truth + 1e-11 & truth - 1e-11 <= limits[, 2]])
  )
  if (!is.null(plan$target)) {
    # An interval of no width never counts as within the target.
    figures$probability <- sum(mass[half_width > 0 & half_width <= plan$target * (1 + 1e-9)])
  }
  figures
}

# The probability of ending in efficacy and in futility at each look. `both` is that of both outcomes.
pair_endings <- function(design, rates, both, binding = TRUE) {
  mass <- matrix(1)
  efficacy <- futility <- numeric(0)
  for (look in seq_along(design$treatment)) {
    n <- design$treatment[look]
    while (nrow(mass) <= n) mass <- add_patient(mass, rates[1], rates[2], both)
    cut <- cutoffs(design, look)
    succeeds <- outer(0:n >= cut$efficacy[1], 0:n >= cut$efficacy[2], `|`)
    is_low <- outer(0:n <= cut$futility[1], 0:n <= cut$futility[2], `&`)
    fails <- !succeeds & (is_low & binding | n == max(design$treatment))
    efficacy[look] <- sum(mass[succeeds])
    futility[look] <- sum(mass[fails])
    mass[succeeds | fails] <- 0
  }
  list(efficacy = efficacy, futility = futility)
}

# `works` is 1 for an endpoint at its p1. If they are nested, whoever has the first has the second.
endings_where <- function(design, works, binding = TRUE) {
  plan <- design$endpoints
  rates <- ifelse(works == 1, plan$p1, plan$p0)
  if (plan$nested) {
    return(pair_endings(design, cummax(rates), rates[1], binding))
  }
  pair_endings(design, rates, both_outcomes(rates[1], rates[2], plan$odds_ratio), binding)
}

# The highest type-I error over the probability of having both outcomes.
type1_any_association <- function(design) {
  p0 <- design$endpoints$p0
  error_at <- function(both) sum(pair_endings(design, p0, both, design$endpoints$binding)$efficacy)
  grid <- seq(max(sum(p0) - 1, 0), min(p0), length.out = 21)
  errors <- sapply(grid, error_at)
  around <- grid[pmin(pmax(which.max(errors) + c(-1, 1), 1), 21)]
  max(errors, optimize(error_at, around, maximum = TRUE, tol = 1e-7)$objective)
}

endpoints_figures <- function(design) {
  plan <- design$endpoints
  figures <- list(type1 = sum(endings_where(design, c(0, 0), plan$binding)$efficacy))
  figures$type1_any_association <- if (plan$nested) figures$type1 else type1_any_association(design)
  for (look in seq_along(design$treatment)) {
    figures[paste0(c("futility", "efficacy"), "_cutoffs_", look)] <- cutoffs(design, look)
  }
  working <- list(neither = c(0, 0), first = c(1, 0), second = c(0, 1), both = c(1, 1))
  for (name in if (is.null(plan$p1)) "neither" else names(working)) {
    ends <- endings_where(design, working[[name]])
    figures[[paste0(name, "_efficacy")]] <- sum(ends$efficacy)
    figures[[paste0(name, "_early_futility")]] <- sum(head(ends$futility, -1))
    figures[[paste0(name, "_en")]] <- sum((ends$efficacy + ends$futility) * design$treatment)
  }
  if (!is.null(plan$p1)) figures$power <- min(figures$first_efficacy, figures$second_efficacy)
  figures
}

# The type-I error that one side, of level a, may have spent by the share t of the patients.
spendable <- function(spending, a, t) {
  gamma <- spending$gamma
  switch(spending$name,
    "obrien-fleming" = 2 * pnorm(qnorm(a / 2) / sqrt(t)),
    "pocock" = a * log(1 + (exp(1) - 1) * t),
    "gamma" = if (gamma == 0) a * t else a * (1 - exp(-gamma * t)) / (1 - exp(-gamma))
  )
}

# Whether the type-I error up to each look, at its maximum over H0, is within what may be spent by then.
spending_figures <- function(design, rule) {
  if (!design$binding) rule <- lapply(rule, function(decision) sub("futility", "", decision))
  n <- design$control + design$treatment
  allowed <- design$sides * spendable(design$spending, design$spending$level / design$sides, n / max(n))
  spent <- sapply(seq_along(n), function(look) {
    so_far <- modifyList(design, list(control = design$control[1:look], treatment = design$treatment[1:look]))
    max(sapply(design$h0, function(h0) worst_error(so_far, rule[1:look], h0)))
  })
  list(within_spending = spent <= allowed * (1 + 1e-9))
}

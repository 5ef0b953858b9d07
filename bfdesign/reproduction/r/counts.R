# A look's decisions, with a row for 0, 1, ... control responders and a column for 0, 1, ... on treatment.
decisions <- function(design, look) {
  decision <- matrix("", design$control[look] + 1, design$treatment[look] + 1)
  for (conclusion in c("futility", "efficacy", "harm")) {
    rows <- design$counts[[paste0(conclusion, "_", look)]]
    for (row in seq_along(rows)) decision[row, rows[[row]] + 1] <- conclusion
  }
  decision
}

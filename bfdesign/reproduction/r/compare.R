shown <- function(x) toString(if (is.numeric(x)) signif(x, 7) else x, width = 32)
agrees <- function(ours, theirs) {
  allowed <- if (is.null(attr(ours, "tolerance"))) 1e-6 else attr(ours, "tolerance")
  close <- function(x, y) if (is.numeric(x) && is.numeric(y)) abs(x - y) <= allowed else x == y
  length(ours) == length(theirs) && isTRUE(all(close(ours, theirs) | (is.na(ours) & is.na(theirs))))
}
computed <- computed[names(claimed)]
same <- mapply(agrees, computed, claimed)
writeLines(sprintf("%-30s %-32s %-32s %s", c("figure", names(claimed)), c("computed", sapply(computed, shown)),
                   c("claimed", sapply(claimed, shown)), c("", ifelse(same, "ok", "DIFFERS"))))
if (!all(same)) stop(sum(!same), " of these figures are not as claimed.", call. = FALSE)
cat("Every figure is as claimed.\n")

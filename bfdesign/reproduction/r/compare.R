ours <- computed[names(claimed)]
near <- function(x, y) abs(x - y) <= if (is.null(attr(x, "tolerance"))) 1e-6 else attr(x, "tolerance")
equal <- function(x, y) (is.na(x) & is.na(y)) | if (is.numeric(x)) near(x, y) else x == y
same <- mapply(function(x, y) length(x) == length(y) && isTRUE(all(equal(x, y))), ours, claimed)
shown <- function(x) toString(if (is.numeric(x)) signif(x, 7) else x, width = 32)
writeLines(sprintf("%-30s %-32s %-32s %s", c("figure", names(claimed)), c("computed", sapply(ours, shown)),
                   c("claimed", sapply(claimed, shown)), c("", ifelse(same, "ok", "DIFFERS"))))
if (all(same)) cat("Every figure is as claimed.\n") else stop("Some figures are not as claimed.")

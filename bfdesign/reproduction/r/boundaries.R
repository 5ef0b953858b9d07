# The responders on treatment that lead to each conclusion at each look, for 0, 1, ... control responders.
boundary_figures <- function(design, rule) {
  as_ranges <- function(inside) {
    edges <- diff(c(FALSE, inside, FALSE))
    paste(which(edges == 1) - 1, which(edges == -1) - 2, sep = "-", collapse = " ")
  }
  found <- list()
  for (look in seq_along(rule)) {
    for (conclusion in c("futility", "efficacy", "harm")) {
      found[[paste0(conclusion, "_", look)]] <- apply(rule[[look]] == conclusion, 1, as_ranges)
    }
  }
  found
}

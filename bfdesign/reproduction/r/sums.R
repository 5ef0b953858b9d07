# How the trial ends. "harm" is a rejection of H0 in the wrong direction, and "" is no conclusion.
characteristics <- function(design, rule, mass, prefix, suffix) {
  chances <- ending_chances(design, ending_shares(design, rule), mass)
  by_look <- function(...) mapply(function(chance, decision) sum(chance[decision %in% c(...)]), chances, rule)
  early <- function(...) sum(head(by_look(...), -1))
  ends <- sapply(chances, sum)
  n <- design$control + design$treatment
  found <- list(futility_by_look = by_look("futility"), efficacy_by_look = by_look("efficacy"),
                harm_by_look = by_look("harm"), inconclusive = sum(by_look("")), pet = sum(head(ends, -1)),
                futility = sum(by_look("futility")), early_futility = early("futility"),
                efficacy = sum(by_look("efficacy")), early_efficacy = early("efficacy", "harm"),
                harm = sum(by_look("harm")), en = sum(n * ends), sd_n = sqrt(sum((n - sum(n * ends))^2 * ends)))
  setNames(found, paste0(prefix, names(found), suffix))
}

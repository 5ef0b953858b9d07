# How the trial ends. pet is the probability of early termination, and en the expected number of patients.
characteristics <- function(design, rule, mass, prefix, suffix) {
  chances <- ending_chances(design, ending_shares(design, rule), mass)
  by_look <- function(...) mapply(function(chance, decision) sum(chance[decision %in% c(...)]), chances, rule)
  early <- function(...) sum(head(by_look(...), -1))
  ends <- sapply(chances, sum)
  n <- design$control + design$treatment
  found <- list(futility_by_look = by_look("futility"), efficacy_by_look = by_look("efficacy"),
                harm_by_look = by_look("harm"), inconclusive = sum(by_look("")), pet = sum(head(ends, -1)),
                early_futility = early("futility"), early_efficacy = early("efficacy", "harm"),
                en = sum(n * ends), sd_n = sqrt(sum((n - sum(n * ends))^2 * ends)))
  setNames(found, paste0(prefix, names(found), suffix))
}

# The figures are conditional on the outcomes in design$given, which were known at the amendment.
# Given a look's count, all orders of the patients are equally likely, whatever the rate. These are the shares
# of those orders that pass through the known count and end the trial at that look.
ending_shares <- function(design, rule) {
  before <- design$given$patients
  going <- 0:before == design$given$responders
  shares <- lapply(rule, function(decision) array(0, dim(decision)))
  for (look in which(design$treatment > before)) {
    n <- design$treatment[look]
    arriving <- going %*% outer(0:before, 0:n, function(then, now) dhyper(then, now, n - now, before))
    going <- arriving * (rule[[look]] == "" & look < length(rule))
    shares[[look]] <- arriving - going
    before <- n
  }
  shares
}

# The probability of ending with each look's count. mass(0, n) is that of the counts if nothing stops.
ending_chances <- function(design, shares, mass) {
  known <- max(mass(0, design$given$patients)[design$given$responders + 1], .Machine$double.xmin)
  Map(function(share, n) share * mass(0, n) / known, shares, design$treatment)
}

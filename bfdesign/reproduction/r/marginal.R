# A prior is a Beta or a mixture of Betas, truncated to the effects in `kept`. `joint` is the probability of
# each outcome together with such an effect. A Beta's mass is taken from its nearer tail, to keep its digits.
parts <- function(prior) split(data.frame(modifyList(list(weight = 1), prior)), seq_along(prior$a))
beta_between <- function(from, to, a, b) {
  above <- pbeta(from, a, b, lower.tail = FALSE) - pbeta(to, a, b, lower.tail = FALSE)
  ifelse(from > a / (a + b), above, pbeta(to, a, b) - pbeta(from, a, b))
}
joint <- function(prior, n_c, n_t) {
  if (!is.null(prior$point)) return(t(dbinom(0:n_t, n_t, prior$point)))
  inside <- if (is.null(prior$rate)) two_rates_inside else one_rate_inside
  Reduce(`+`, lapply(prior$kept, function(range) inside(prior, range, n_c, n_t)))
}
marginal <- function(prior) function(n_c, n_t) joint(prior, n_c, n_t) / c(joint(prior, 0, 0))
bf01 <- function(design, look) {
  under <- function(prior) marginal(prior)(design$control[look], design$treatment[look])
  under(design$analysis_prior$h0) / under(design$analysis_prior$h1)
}

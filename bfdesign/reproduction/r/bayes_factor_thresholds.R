# H0 is rejected if BF01 <= k, and futility is BF01 >= k_f. NA is no threshold. Ties are within 1e-9.
evidence_for <- function(design, look, bf = bf01(design, look)) {
  list(h1 = which(bf <= design$k[look] * (1 + 1e-9)), h0 = which(bf >= design$k_f[look] * (1 - 1e-9)))
}

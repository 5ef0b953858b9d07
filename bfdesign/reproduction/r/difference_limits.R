# Bisection, for many problems at once: the last point from `inside` to `outside` at which `holds` is true.
last_point <- function(holds, inside, outside) {
  for (step in 1:40) {
    middle <- (inside + outside) / 2
    is_inside <- holds(middle)
    inside <- ifelse(is_inside, middle, inside)
    outside <- ifelse(is_inside, outside, middle)
  }
  (inside + outside) / 2
}

# The confidence limits of treatment - control, with a row for each pair of observed rates.
difference_limits <- function(method, level, n, control, treatment) {
  z <- qnorm((1 + level) / 2)
  difference <- treatment - control
  variance <- function(p, q) p * (1 - p) / n[1] + q * (1 - q) / n[2]
  if (method == "wald") {
    return(difference + outer(z * sqrt(variance(control, treatment)), c(-1, 1)))
  }
  if (method == "newcombe") { # Newcombe (1998), method 10
    of_control <- rate_limits("wilson", level, n[1], control) - control
    of_treatment <- rate_limits("wilson", level, n[2], treatment) - treatment
    return(difference + sqrt(of_treatment^2 + of_control[, 2:1, drop = FALSE]^2) %*% diag(c(-1, 1)))
  }
  # Miettinen and Nurminen (1985): the score test, at the likeliest rates that differ by delta.
  is_accepted <- function(delta) {
    is_rising <- function(p) {
      q <- p + delta
      n[1] * (control - p) * q * (1 - q) + n[2] * (treatment - q) * p * (1 - p) > 0
    }
    p <- last_point(is_rising, pmax(-delta, 0), pmin(1 - delta, 1))
    (difference - delta)^2 <= z^2 * variance(p, p + delta) * sum(n) / (sum(n) - 1)
  }
  cbind(last_point(is_accepted, difference, -1), last_point(is_accepted, difference, 1))
}

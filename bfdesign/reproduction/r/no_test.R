# There is no test: an arm that reaches its end may be selected with any number of responders.
decisions <- function(design, look) {
  matrix("efficacy", 1, design$treatment[look] + 1)
}

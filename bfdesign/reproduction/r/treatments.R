# Treatments depend on each other only through the control's responders at every look: its path. `counts` has
# a row for each path that is not negligible. With no control there is one path, of zeros.
control_paths <- function(design, rate) {
  counts <- matrix(0)
  mass <- 1
  for (added in diff(c(0, design$control))) {
    longer <- outer(mass, dbinom(0:added, added, rate))
    kept <- which(longer > 1e-14, arr.ind = TRUE)
    counts <- cbind(counts[kept[, 1], , drop = FALSE], counts[kept[, 1], ncol(counts)] + kept[, 2] - 1)
    mass <- longer[kept]
  }
  list(counts = counts[, -1, drop = FALSE], mass = mass)
}

# One treatment, by path. For each look, `reaches` is the probability of getting there, and `succeeds` that
# of success there with each of the `scores`: the responders, less any cost of the toxicities.
one_treatment <- function(design, rule, paths, rate, toxicity = NULL) {
  better <- 1 - 2 * design$several$lower_is_better
  if (!is.null(toxicity)) {
    ends <- under_both_rules(design, rule, rate, toxicity)
    cost <- if (is.null(design$several$cost)) 0 else design$several$cost
    scores <- lapply(design$treatment, function(n) round(c(outer(better * 0:n, cost * 0:n, "-")), 9))
    return(list(
      succeeds = Map(function(mass, score) t(rowsum(c(mass), score)), ends$succeeds, scores),
      scores = lapply(scores, function(score) sort(unique(score))),
      rejects = ends$efficacy + ends$harm, en = ends$en
    ))
  }
  scores <- lapply(design$treatment, function(n) better * 0:n)
  arm <- list(succeeds = list(), scores = scores, reaches = list(), rejects = 0, en = 0)
  mass <- matrix(1, length(paths$mass))
  for (look in seq_along(rule)) {
    n <- design$treatment[look]
    before <- ncol(mass) - 1
    arm$reaches[[look]] <- rowSums(mass)
    arm$en <- arm$en + (n - before) * rowSums(mass)
    mass <- mass %*% outer(0:before, 0:n, function(from, to) dbinom(to - from, n - before, rate))
    with_verdict <- function(name) mass * (rule[[look]] == name)[paths$counts[, look] + 1, , drop = FALSE]
    arm$succeeds[[look]] <- with_verdict("efficacy")
    arm$rejects <- arm$rejects + rowSums(arm$succeeds[[look]] + with_verdict("harm"))
    mass <- with_verdict("")
  }
  arm
}

success_by <- function(arm, look) Reduce(`+`, lapply(arm$succeeds[seq_len(look)], rowSums))
at_least_one <- function(chances) 1 - Reduce(`*`, lapply(chances, function(chance) 1 - chance), 1)

# The probability that 0, 1, ... of the treatments are `inside`, while all the rest are `outside`.
number_inside <- function(inside, outside) {
  chances <- list(1)
  for (k in seq_along(inside)) {
    one_more <- function(same, fewer) same * outside[[k]] + fewer * inside[[k]]
    chances <- Map(one_more, c(chances, 0), c(0, chances))
  }
  chances
}

# The probability that treatment k is inside a close call and wins it: as the first of it in the order of
# preference, or else with the chance 1 / m among m.
wins_close_call <- function(k, inside, outside, prefer) {
  if (is.null(prefer)) {
    others <- number_inside(inside[-k], outside[-k])
    return(inside[[k]] * Reduce(`+`, Map(`/`, others, seq_along(others))))
  }
  chance <- inside[[k]]
  for (other in seq_along(inside)[-k]) {
    is_preferred <- (other < k) == (prefer == "first")
    chance <- chance * if (is_preferred) outside[[other]] else outside[[other]] + inside[[other]]
  }
  chance
}

# Selection is among the treatments that succeed at the earliest look at which any does. Those less than
# `lead` behind the best score form a close call. A `lead` below 1 is a share, which must be exceeded.
selection_chances <- function(design, arms, paths) {
  selected <- clear <- numeric(length(arms))
  lead <- design$several$lead
  for (look in seq_along(design$treatment)) {
    # These matrices have a row for each path, and a column for each score that may be the best.
    scores <- arms[[1]]$scores[[look]]
    behind <- round(outer(scores, scores, function(score, best) best - score), 9)
    is_far <- if (lead < 1) behind > lead * design$treatment[look] + 1e-9 else behind >= lead
    succeeding <- function(among) lapply(arms, function(arm) arm$succeeds[[look]] %*% among)
    close <- succeeding(behind >= 0 & !is_far)
    below <- succeeding(behind > 0 & !is_far)
    outside <- Map(function(far, arm) far + 1 - success_by(arm, look), succeeding(is_far), arms)
    for (k in seq_along(arms)) {
      # If all of a close call are below a score, that score is not the best.
      wins <- function(inside) wins_close_call(k, inside, outside, design$several$prefer)
      selected[k] <- selected[k] + sum(paths$mass * (wins(close) - wins(below)))
      clear[k] <- clear[k] + sum(paths$mass * (close[[k]] - below[[k]]) * Reduce(`*`, outside[-k]))
    }
  }
  list(selected = selected, clear = clear)
}

one_scenario <- function(design, rule, scenario) {
  several <- design$several
  paths <- control_paths(design, several$control_rate)
  arms <- lapply(seq_along(scenario$rates), function(k) {
    one_treatment(design, rule, paths, scenario$rates[k], scenario$toxicity[k])
  })
  succeeds <- lapply(arms, success_by, length(rule))
  rejects <- lapply(arms, `[[`, "rejects")
  effect <- (scenario$rates - several$control_rate - several$edge) * (1 - 2 * several$lower_is_better)
  null <- which((if (several$two_sided) abs(effect) else effect) <= 1e-12)
  figures <- list(any = at_least_one(succeeds), all = Reduce(`*`, succeeds))
  figures$familywise <- at_least_one(rejects[null])
  if (several$fixed_sequence) {
    # A treatment is tested only if all before it succeeded.
    for (k in seq_along(arms)[-1]) succeeds[[k]] <- succeeds[[k - 1]] * succeeds[[k]]
    figures$any <- succeeds[[1]]
    if (length(null) > 0) figures$familywise <- c(1, succeeds)[[null[1]]] * rejects[[null[1]]]
  }
  # The control enrols for as long as any treatment does.
  figures$en <- Reduce(`+`, lapply(arms, `[[`, "en"))
  added <- diff(c(0, design$control))
  for (look in which(added > 0)) {
    figures$en <- figures$en + added[look] * at_least_one(lapply(arms, function(arm) arm$reaches[[look]]))
  }
  averaged <- function(by_path) sum(paths$mass * by_path)
  figures <- c(list(efficacy = sapply(succeeds, averaged)), lapply(figures, averaged))
  if (is.null(several$lead)) figures else c(figures, selection_chances(design, arms, paths))
}

# The probability of any rejection with every treatment on the edge of H0, at the worst control rate.
familywise_error <- function(design, rule) {
  several <- design$several
  if (!several$binding) rule <- lapply(rule, function(each) replace(each, each == "futility", ""))
  tested <- if (several$fixed_sequence) 1 else several$treatments
  error_at <- function(control) {
    paths <- control_paths(design, control)
    rate <- min(max(control + several$edge, 0), 1)
    arm <- one_treatment(design, rule, paths, rate, several$toxicity_in_error)
    sum(paths$mass * (1 - (1 - arm$rejects)^tested))
  }
  if (diff(several$control_range) == 0) {
    return(error_at(several$control_range[1]))
  }
  # The grid is closer near its ends, where the error changes fastest. Each high peak is then refined.
  grid <- several$control_range[1] + diff(several$control_range) * sin(seq(0, pi / 2, length.out = 61))^2
  errors <- sapply(grid, error_at)
  peaks <- which(errors >= pmax(c(0, errors[-61]), c(errors[-1], 0), 0.9 * max(errors)))
  refined <- sapply(peaks, function(i) {
    optimize(error_at, grid[c(max(i - 1, 1), min(i + 1, 61))], maximum = TRUE, tol = 1e-6)$objective
  })
  max(errors, refined)
}

treatments_figures <- function(design, rule) {
  figures <- list()
  if (design$several$is_tested) figures$familywise <- familywise_error(design, rule)
  for (name in names(design$several$scenarios)) {
    found <- one_scenario(design, rule, design$several$scenarios[[name]])
    figures[paste(name, names(found), sep = "_")] <- found
  }
  if (!is.null(design$several$prefer)) {
    # In the second scenario only the first treatment works. Let that be the least preferred.
    design$several$prefer <- "last"
    figures$least_selection <- one_scenario(design, rule, design$several$scenarios[[2]])$selected[1]
  }
  figures
}

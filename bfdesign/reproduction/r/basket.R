# A cohort's effect is theta = logit(rate) - logit(p0). With the probability `exchangeable` it is normal with
# mean mu and standard deviation tau, and otherwise normal as in `alone` (Neuenschwander and others 2016).
# mu is normal and tau half-normal. All three are cut into cells, which are narrowest near 0.
middles <- function(edges) (head(edges, -1) + tail(edges, -1)) / 2
normal_cells <- function(edges, centre, sd) {
  diff(c(0, pnorm(edges[-c(1, length(edges))], centre, sd), 1))
}

basket_grid <- function(plan) {
  theta <- sinh(-300:300 / 40) / 10
  mu <- sinh(-75:75 / 10) / 10
  scaled <- sinh(0:23 / 5) / 10
  nodes <- expand.grid(mu = middles(mu), tau = plan$heterogeneity * middles(scaled))
  together <- mapply(function(centre, sd) normal_cells(theta, centre, sd), nodes$mu, nodes$tau)
  alone <- normal_cells(theta, plan$alone$centre, plan$alone$sd)
  list(
    theta = middles(theta),
    theta_given_node = plan$exchangeable * together + (1 - plan$exchangeable) * alone,
    weight = c(outer(normal_cells(mu, plan$mean$centre, plan$mean$sd), diff(pnorm(scaled))))
  )
}

# P(rate > p0 | all cohorts' data), by trial and cohort. `endings` has texts: p0, patients and responders.
basket_posteriors <- function(grid, endings) {
  kinds <- unique(c(endings))
  given_node <- lapply(strsplit(kinds, " "), function(ending) {
    ending <- as.numeric(ending)
    by_theta <- dbinom(ending[3], ending[2], plogis(qlogis(ending[1]) + grid$theta))
    sums <- crossprod(grid$theta_given_node, cbind(by_theta, by_theta * (grid$theta > 0)))
    list(likelihood = sums[, 1], above = sums[, 2] / pmax(sums[, 1], 1e-300))
  })
  # Trials that differ only in the order of their cohorts are computed once.
  kind <- matrix(match(endings, kinds), nrow(endings))
  sorted <- matrix(kind[order(row(kind), kind)], nrow(kind), byrow = TRUE)
  outcome <- do.call(paste, as.data.frame(sorted))
  distinct <- which(!duplicated(outcome))
  found <- matrix(0, length(distinct), length(kinds))
  for (i in seq_along(distinct)) {
    own <- sorted[distinct[i], ]
    weight <- grid$weight
    for (k in own) weight <- weight * given_node[[k]]$likelihood
    for (k in unique(own)) found[i, k] <- crossprod(weight, given_node[[k]]$above)
    found[i, own] <- found[i, own] / sum(weight)
  }
  matrix(found[cbind(match(outcome, outcome[distinct]), c(kind))], nrow(kind))
}

# A cohort stops at an interim analysis with `futility` responders or fewer.
simulate_cohort <- function(cohort, rate, stops, trials) {
  patients <- responders <- numeric(trials)
  going <- rep(TRUE, trials)
  for (look in seq_along(cohort$looks)) {
    responders[going] <- responders[going] + rbinom(sum(going), diff(c(0, cohort$looks))[look], rate)
    patients[going] <- cohort$looks[look]
    if (stops && look < length(cohort$looks)) going <- going & responders > cohort$futility[look]
  }
  list(patients = patients, responders = responders)
}

basket_figures <- function(design) {
  plan <- design$basket
  set.seed(plan$seed)
  runs <- lapply(plan$scenarios, function(each) {
    Map(simulate_cohort, plan$cohorts, each$rates, each$stops, plan$trials)
  })
  # These have a column for each cohort, and a row for each trial of each scenario.
  stacked <- function(name) do.call(rbind, lapply(runs, function(run) sapply(run, `[[`, name)))
  patients <- stacked("patients")
  p0 <- sapply(plan$cohorts, `[[`, "p0")
  endings <- matrix(sprintf("%.15g %d %d", p0[col(patients)], patients, stacked("responders")), nrow(patients))
  is_complete <- patients == sapply(plan$cohorts, function(cohort) max(cohort$looks))[col(patients)]
  excess <- ifelse(is_complete, basket_posteriors(basket_grid(plan), endings) - plan$threshold, -1)

  # A figure may differ by 4.5 standard errors, which include those of a claim that was itself simulated, and
  # by the share of trials that a grid error of 0.001 in the posterior could turn.
  figures <- list()
  add <- function(name, value, sd, turned = 0) {
    error <- sd / sqrt(plan$trials)
    allowed <- 4.5 * sd * sqrt(1 / plan$trials + 1 / plan$claimed_trials) + turned + 1e-6
    cat(sprintf("%-30s standard error %s\n", name, toString(signif(error, 2))))
    figures[[name]] <<- structure(value, tolerance = allowed)
  }
  for (i in seq_along(plan$scenarios)) {
    scenario <- plan$scenarios[[i]]
    rows <- (i - 1) * plan$trials + seq_len(plan$trials)
    shares <- function(margin) {
      succeeds <- excess[rows, ] >= margin
      list(
        efficacy = colMeans(succeeds), any = mean(rowSums(succeeds) > 0), all = mean(rowSums(!succeeds) == 0),
        # That some cohort succeeds among those that do not work, and among those that do.
        familywise = mean(succeeds %*% (scenario$rates <= p0) > 0),
        working = mean(succeeds %*% (scenario$rates > p0) > 0)
      )
    }
    for (figure in setdiff(scenario$figures, "en")) {
      value <- shares(0)[[figure]]
      # Four events of each kind are added, so that a rare event's standard error is not 0.
      p <- (value * plan$trials + 4) / (plan$trials + 8)
      turned <- shares(-0.001)[[figure]] - shares(0.001)[[figure]]
      add(paste0(names(runs)[i], "_", figure), value, sqrt(p * (1 - p)), turned)
    }
    if ("en" %in% scenario$figures) {
      sizes <- rowSums(patients[rows, ])
      add(paste0(names(runs)[i], "_en"), mean(sizes), sd(c(sizes, range(design$treatment))))
    }
  }
  figures
}

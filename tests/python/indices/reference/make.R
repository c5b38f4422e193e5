# Simulates the two small data sets in this folder, and fits them with R's own fitters.
# Run from this folder: Rscript make.R. Last run with R 4.2.2, lme4 1.1-31, emmeans 1.8.4, car 3.1-1.
suppressMessages({library(lme4); library(emmeans); library(car)})
emm_options(lmer.df = "asymptotic")
set.seed(25)
store <- function(table, name) {
  write.csv(table, paste0(name, ".csv"), row.names = FALSE, quote = FALSE, na = "")
}

# A survey with gaps in salinity, a year with one catch (2012) and a year with no zeros (2015).
n <- 360
survey <- data.frame(
  year = rep(2010:2015, each = 60), area = sample(c("east", "mid", "west"), n, TRUE, c(.6, .3, .1)),
  depth = round(runif(n, 4, 15), 1), salinity = round(rnorm(n, 30, 4), 1),
  oxygen = round(rnorm(n, 6, 1), 1), hooks = sample(90:110, n, TRUE))
signal <- with(survey, c(east = -.5, mid = .6, west = .3)[area] + .15 * (depth - 9))
present <- runif(n) < plogis(signal + .15 * (survey$salinity - 30))
present[survey$year == 2012] <- seq_len(60) == 1
present[survey$year == 2015] <- TRUE
survey$catch <- present * ceiling(rlnorm(n, 1 + .6 * signal, .6))
survey$salinity[sample(n, 25)] <- NA
store(survey, "survey")

# A fleet whose areas and seasons vary from year to year, and whose vessels differ.
n <- 1200
fleet <- data.frame(
  year = sample(2001:2006, n, TRUE), area = sample(letters[1:5], n, TRUE, 5:1),
  season = sample(1:4, n, TRUE), bait = sample(c("fish", "squid"), n, TRUE),
  vessel = sample(sprintf("v%02d", 1:15), n, TRUE), depth = round(runif(n, .2, 2), 2), hooks = 500)
effect <- function(spread, ...) { group <- interaction(...); rnorm(nlevels(group), 0, spread)[group] }
signal <- function() with(fleet, effect(.3, year) + .35 * (match(area, letters) - 2) + (depth - 1.1) / 1.5 +
  c(-.4, .4, .3, -.3)[season] + effect(.6, year, area) + effect(.3, year, season) + effect(.4, vessel))
fleet$catch <- (runif(n) < plogis(signal())) * round(rlnorm(n, 4 + signal(), .7), 1)
store(fleet, "fleet")

prepare <- function(data) {
  data$cpue <- 100 * data$catch / data$hooks
  for (name in intersect(c("year", "area", "season", "bait", "vessel"), names(data))) data[[name]] <- factor(data[[name]])
  caught <- ave(as.numeric(data$cpue > 0), data$year, FUN = sum)
  rows <- ave(data$cpue, data$year, FUN = length)
  list(binomial = transform(data, y = as.integer(cpue > 0))[caught >= 2 & caught < rows, ],
       lognormal = transform(data, y = log(cpue))[caught >= 2 & data$cpue > 0, ])
}

fit <- function(data, part, terms, random = character()) {
  f <- reformulate(c("year", terms, sprintf("(1 | %s)", random)), "y")
  data <- droplevels(na.omit(data[all.vars(f)]))
  if (part == "lognormal") {
    if (!length(random)) return(lm(f, data))
    return(lmer(f, data, control = lmerControl("bobyqa", optCtrl = list(rhoend = 1e-9))))
  }
  if (length(random)) {
    return(glmer(f, data, binomial, control = glmerControl("bobyqa", tolPwrss = 1e-12, optCtrl = list(maxfun = 1e6))))
  }
  # glm's covariance uses the weights of its last step but one, so restart it from its own answer.
  glm(f, binomial, data, start = coef(glm(f, binomial, data, epsilon = 1e-12)))
}

# Finney's series, as the hypergeometric function 0F1.
g <- function(d, t) sapply(t, function(x) 1 + sum(cumprod(d^2 * x / (2 * (d + 1)) / ((d / 2 + 0:199) * (1:200)))))

index <- function(models) {
  means <- function(model, weights) as.data.frame(emmeans(model, "year", weights = weights, data = model.frame(model)))
  l <- means(models$lognormal, "proportional")
  b <- means(models$binomial, "equal")
  b <- b[match(l$year, b$year), ]
  p <- ifelse(is.na(b$emmean), 1, plogis(b$emmean))
  var_p <- ifelse(is.na(b$emmean), 0, (p * (1 - p) * b$SE)^2)
  d <- nobs(models$lognormal) - ncol(model.matrix(models$lognormal))
  s2 <- sigma(models$lognormal)^2
  g1 <- g(d, (d + 1) / (2 * d) * (s2 - l$SE^2))
  rate <- exp(l$emmean) * g1
  var_rate <- exp(2 * l$emmean) * (g1^2 - g(d, (d + 1) / d * (s2 - 2 * l$SE^2)))
  data.frame(year = l$year, probability = p, positive_rate = rate, index = p * rate,
             scaled_index = p * rate / mean(p * rate), cv = sqrt(var_rate * p^2 + rate^2 * var_p) / (p * rate))
}

parts <- c(binomial = "binomial", lognormal = "lognormal")
rows <- prepare(survey)
steps <- NULL
models <- lapply(parts, function(part) {
  terms <- c("area", "depth", "salinity", "oxygen")
  for (step in 1:5) {
    model <- fit(rows[[part]], part, terms)
    tests <- Anova(model, type = 3, test.statistic = if (part == "binomial") "Wald" else "F")[c("year", terms), ]
    p <- tests[[ncol(tests)]]
    steps <<- rbind(steps, data.frame(
      submodel = part, step, term = c("year", terms), statistic = tests[[ncol(tests) - 1]], df = tests$Df,
      p_value = p, n = nobs(model), deviance = deviance(model), aic = AIC(model), bic = BIC(model)))
    if (all(p[-1] <= .05)) return(model)
    terms <- terms[-which.max(p[-1])]
  }
})
store(steps, "survey_selection")
store(index(models), "survey_index")
store(do.call(rbind, lapply(parts, function(part) {
  model <- models[[part]]
  scale <- if (part == "binomial") 1 else sigma(model)
  r <- residuals(model, "pearson") / scale
  head(data.frame(submodel = part, row_id = as.integer(names(r)) - 1, fitted = fitted(model), pearson_residual = r), 10)
})), "survey_residuals")

rows <- prepare(fleet)
terms <- c("area", "season", "bait", "depth")
store(do.call(rbind, lapply(parts, function(part) {
  family <- if (part == "binomial") binomial else gaussian
  main <- glm(reformulate(c("year", terms), "y"), family, rows[[part]], epsilon = 1e-12)
  table <- anova(main, test = "Chisq")[-1, ]
  pairs <- combn(c("year", terms[1:3]), 2, paste, collapse = ":")
  added <- do.call(rbind, lapply(pairs, function(pair) {
    anova(main, suppressWarnings(update(main, paste(". ~ . +", pair), maxit = 100)), test = "Chisq")[2, names(table)]
  }))
  table <- rbind(table, added)
  data.frame(submodel = part, term = c("year", terms, pairs), df = table$Df, deviance = table$`Resid. Dev`,
             deviance_change = table$Deviance, p_value = table$`Pr(>Chi)`,
             deviance_share = table$Deviance / (main$null.deviance - min(table$`Resid. Dev`)))
})), "fleet_deviance")

random <- c("year:area", "year:season", "vessel")
fits <- lapply(parts, function(part) lapply(0:3, function(k) fit(rows[[part]], part, c("area", "season", "depth"), head(random, k))))
store(do.call(rbind, lapply(parts, function(part) {
  likelihoods <- lapply(fits[[part]], function(model) if (class(model)[1] == "lm") logLik(model, REML = TRUE) else logLik(model))
  criterion <- -2 * sapply(likelihoods, as.numeric)
  data.frame(submodel = part, term = c("(fixed terms)", random), minus_2_log_likelihood = criterion,
             aic = sapply(likelihoods, AIC), bic = criterion + log(nrow(rows[[part]])) * sapply(likelihoods, attr, "df"),
             p_value = c(NA, pchisq(-diff(criterion), 1, lower.tail = FALSE)))
})), "fleet_random")
models <- lapply(fits, `[[`, 4)
store(index(models), "fleet_index")
store(do.call(rbind, lapply(parts, function(part) {
  with(as.data.frame(VarCorr(models[[part]])), data.frame(submodel = part, term = grp, variance = vcov))
})), "fleet_variances")

# Fits each family's index with R's own fitters, to this folder's simulated fleet and to two real
# surveys, which are not part of the project. Run from this folder, with BYCATCH_REFERENCE set:
# Rscript families.R. Last run with R 4.2.2, MASS 7.3-58 and glmmTMB 1.1.5.
suppressMessages({library(MASS); library(glmmTMB)})
store <- function(table, name) {
  write.csv(table, paste0(name, ".csv"), row.names = FALSE, quote = FALSE, na = "")
}
exact <- glm.control(epsilon = 1e-13, maxit = 200)

# Each year's least-squares mean on the link scale, and its variance.
year_means <- function(f, data, beta, covariance, equal_weights = FALSE) {
  x <- model.matrix(f, data)
  term <- attr(x, "assign")
  at <- colMeans(x)
  for (k in unique(term)) {
    is_factor <- is.factor(data[[labels(terms(f))[k]]])
    if (equal_weights && is_factor) at[term == k] <- 1 / (sum(term == k) + 1)
  }
  l <- matrix(at, nlevels(data$year), ncol(x), byrow = TRUE)
  l[, term == 1] <- diag(nlevels(data$year))
  data.frame(year = levels(data$year), mean = drop(l %*% beta), variance = rowSums(l %*% covariance * l))
}

indices <- function(name, data, catch, effort, per, factors, covariates) {
  data <- na.omit(data.frame(y = data[[catch]], e = data[[effort]] / per, data[c("year", factors, covariates)]))
  data <- data[ave(data$y > 0, data$year, FUN = sum) >= 2, ]
  data[c("year", factors)] <- lapply(data[c("year", factors)], factor)
  data[covariates] <- scale(data[covariates])
  f <- reformulate(c("0", "year", factors, covariates))
  counts <- update(f, y ~ . + offset(log(e)))
  result <- function(family, fit, means, dispersion, power = NA, p = 1, p_variance = 0) {
    data.frame(data = name, family, year = means$year, index = p * exp(means$mean),
               cv = sqrt(means$variance + p_variance / p^2), dispersion, power,
               minus_2_log_likelihood = -2 * as.numeric(fit))
  }
  nb <- glm.nb(counts, data, control = glm.control(epsilon = 1e-11, maxit = 200))
  tw <- glmmTMB(counts, data, family = tweedie)
  positive <- droplevels(data[data$y > 0, ])
  gamma <- glm(update(f, y / e ~ .), Gamma("log"), positive, control = exact)
  shape <- gamma.shape(gamma, it.lim = 100, eps.max = 1e-12)$alpha
  mixed <- droplevels(data[ave(data$y == 0, data$year, FUN = sum) > 0, ])
  presence <- glm(update(f, y > 0 ~ .), binomial, mixed, control = exact)
  g <- year_means(f, positive, coef(gamma), vcov(gamma))
  b <- year_means(f, mixed, coef(presence), vcov(presence), equal_weights = TRUE)
  b <- b[match(g$year, b$year), ]
  p <- ifelse(is.na(b$mean), 1, plogis(b$mean))
  rbind(
    result("negative_binomial", logLik(nb), year_means(f, data, coef(nb), vcov(nb)), nb$theta),
    result("tweedie", logLik(tw), year_means(f, data, fixef(tw)$cond, vcov(tw)$cond), sigma(tw), family_params(tw)[[1]]),
    result("delta_gamma", sum(dgamma(gamma$y, shape, shape / fitted(gamma), log = TRUE)), g,
           summary(gamma)$dispersion, NA, p, ifelse(is.na(b$mean), 0, (p * (1 - p))^2 * b$variance)))
}

fleet <- transform(read.csv("fleet.csv"), catch = ceiling(catch / 20), hooks = 300 + 100 * season + 7 * (seq_along(catch) %% 40))
real <- function(name) read.csv(file.path(Sys.getenv("BYCATCH_REFERENCE"), "surveys", "feeds", name))
store(rbind(
  indices("fleet", fleet, "catch", "hooks", 100, c("area", "season"), "depth"),
  indices("yelloweye", real("yelloweye.csv"), "catch_count", "hook_count", 100, NULL, c("depth", "latitude")),
  indices("iphc", subset(real("iphc.csv"), usable == "Y"), "longnose_skate", "hooks", 1000, "area", "depth_m")
), "families_index")

# Deviance tables. The negative binomial's holds theta at the value of the model with every term.
fleet[c("year", "area", "season")] <- lapply(fleet[c("year", "area", "season")], factor)
f <- catch ~ year + area + season + depth + offset(log(hooks))
tables <- suppressWarnings(list(
  negative_binomial = anova(glm.nb(f, fleet, control = glm.control(1e-11, 200)), test = "Chisq"),
  gamma = anova(glm(f, Gamma("log"), subset(fleet, catch > 0), control = exact), test = "Chisq")))
store(do.call(rbind, lapply(names(tables), function(submodel) with(tables[[submodel]], data.frame(
  submodel, term = c("(intercept)", "year", "area", "season", "depth"), deviance = `Resid. Dev`, p_value = `Pr(>Chi)`
)))), "families_deviance")

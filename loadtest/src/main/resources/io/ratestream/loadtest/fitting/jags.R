need("rjags")
classes <- read("swedish-eight-makes")
x <- model.matrix(~ Kilometres + Zone + Bonus + Make, classes)
model <- "model {
  for (i in 1:length(y)) {
    log(mu[i]) <- log(years[i]) + b[1] + b[2] * x[i, 2] + b[3] * x[i, 3] + b[4] * x[i, 4] + b[5] * x[i, 5]
    y[i] ~ dpois(mu[i])
  }
  for (j in 1:5) { b[j] ~ dnorm(0, 1e-6) }
}"
# The chain starts at the maximum likelihood, so that it needs no burn-in.
start <- unname(glm.fit(x, classes$Claims, offset = log(classes$Insured), family = poisson())$coefficients)
# JAGS's glm module is left out: it is faster here, but its means land two standard deviations from glm's own.
figure("seconds", seconds({
  chain <- rjags::jags.model(textConnection(model), list(x = x, y = classes$Claims, years = classes$Insured),
                             list(b = start, .RNG.name = "base::Mersenne-Twister", .RNG.seed = 1), n.adapt = 200, quiet = TRUE)
  draws <- rjags::coda.samples(chain, "b", 1500, progress.bar = "none")[[1]]
}))
figure("effective", min(coda::effectiveSize(draws)))
coefficients(colnames(x), colMeans(draws), apply(draws, 2, sd))

need("mgcv")
library(mgcv)
figure("reading", seconds({
  book <- read("freMTPL2freq")
  for (name in c("VehGas", "VehBrand", "Region")) book[[name]] <- factor(book[[name]])
}))
figure("claims", sum(book$ClaimNb))
# Discretised covariates are bam's fastest method.
figure("fitting", seconds(bam(
  ClaimNb ~ s(DrivAge, bs = "cr", k = 15) + s(VehAge, bs = "cr", k = 15) + s(BonusMalus, bs = "cr", k = 15) +
    s(log(Density), bs = "cr", k = 15) + s(VehPower, bs = "cr", k = 8) + VehGas + s(Region, bs = "re") +
    s(VehBrand, bs = "re") + offset(log(Exposure)),
  poisson, book, discrete = TRUE)))

need("pscl")
figure("seconds", seconds({
  fit <- pscl::zeroinfl(ClaimNb ~ CarAge + DriverAge + Brand + Gas + Region, read("freMTPLfreq"))
}))
slopes <- grep("Age$", names(coef(fit)))
coefficients(sub("zero_", "zero.", sub("count_", "", names(coef(fit))[slopes])), coef(fit)[slopes], sqrt(diag(vcov(fit)))[slopes])

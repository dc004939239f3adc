edges <- list(DrivAge = c(18, 21, 27, 43, 75), Density = c(0, 41, 201, 501, 4501), VehAge = c(0, 1, 11),
              BonusMalus = c(50, 51, 61, 81, 101))
figure("reading", seconds({
  book <- read("freMTPL2freq")
  book$Claims <- tabulate(match(read("freMTPL2sev")$IDpol, book$IDpol), nrow(book))
  for (name in names(edges)) book[[name]] <- cut(book[[name]], c(edges[[name]], Inf), paste0("=", edges[[name]]), right = FALSE)
  book$VehGas <- factor(book$VehGas, c("Regular", "Diesel"), c("=Regular", "=Diesel"))
}))
figure("exposure", sum(book$Exposure))
figure("claims", sum(book$Claims))

fit <- function(rows) glm(Claims ~ DrivAge + VehGas + Density + VehAge + BonusMalus + offset(log(Exposure)), poisson, rows)
regions <- split(book, book$Region)
figure("rows", seconds(fits <- lapply(regions, fit)))
cells <- lapply(regions, function(rows) aggregate(cbind(Claims, Exposure) ~ DrivAge + VehGas + Density + VehAge + BonusMalus, rows, sum))
figure("cells", seconds(lapply(cells, fit)))
for (region in names(fits)) {
  table <- summary(fits[[region]])$coefficients
  coefficients(paste(region, rownames(table)), table[, 1], table[, 2])
}

# Precedes each baseline. The one argument is the folder of data; results are tab-separated lines.
read <- function(name) read.csv(file.path(commandArgs(TRUE)[1], paste0(name, ".csv.gz")))
seconds <- function(work) system.time(work)[["elapsed"]]
figure <- function(name, value) cat(sprintf("%s\t%.9g\n", name, value), sep = "")
coefficients <- function(names, mean, sd) {
  names <- sub("(Intercept)", "Intercept", names, fixed = TRUE)
  figure(paste("mean", names), mean)
  figure(paste("sd", names), sd)
}
need <- function(package) if (!requireNamespace(package, quietly = TRUE)) quit(status = 3)

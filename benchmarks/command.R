# One whole run of R, from a file to a summary. Usage: Rscript command.R FILE FORMULA FAMILY
arguments <- commandArgs(trailingOnly = TRUE)
suppressPackageStartupMessages(library(mgcv))
rows <- read.csv(arguments[1], stringsAsFactors = TRUE)
fit <- bam(as.formula(arguments[2]), get(arguments[3]), rows, discrete = TRUE)
print(summary(fit))
cat("Deviance", deviance(fit), "\n")

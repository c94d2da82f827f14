# The R side of the speed table. Usage: Rscript peers.R JOB FOLDER
# Each job does its set-up and returns the function to be timed.
arguments <- commandArgs(trailingOnly = TRUE)
folder <- arguments[2]

input <- function(k) {
  file <- file.path(folder, paste0("input", k))
  readBin(file, "double", file.size(file) / 8, endian = "little")
}

jobs <- list(
  monotone = function() {
    y <- input(1)
    w <- input(2)
    function() fdrtool:::pvt.isoMean(y, w)
  },
  convex = function() {
    y <- input(1)
    identity <- diag(length(y))
    bends <- t(diff(identity, differences = 2))
    function() quadprog::solve.QP(identity, y, bends, factorized = TRUE)$solution
  },
  grid = function() {
    y <- matrix(input(0), 100)
    function() Iso::biviso(y)
  },
  "least-squares" = function() {
    y <- input(1)
    design <- matrix(input(0), length(y), byrow = TRUE)
    function() nnls::nnls(design, y)$x
  },
  "dense-qp" = function() {
    linear <- input(1)
    q <- matrix(input(0), length(linear))
    rows <- matrix(input(2), length(linear))
    lower <- input(3)
    function() quadprog::solve.QP(q, linear, rows, lower)$solution
  },
  projections = function() {
    rows <- matrix(input(0), 20)
    points <- matrix(input(1), 20)
    identity <- diag(20)
    function() apply(points, 2, function(y) quadprog::solve.QP(identity, y, rows, factorized = TRUE)$solution)
  },
  logistic = function() {
    rows <- data.frame(a = input(0), b = input(1), c = input(2), y = input(3))
    model <- y ~ s(a, bs = "cr", k = 15) + s(b, bs = "cr", k = 15) + s(c, bs = "cr", k = 15)
    function() fitted(mgcv::bam(model, binomial, rows, discrete = TRUE))
  }
)

job <- jobs[[arguments[1]]]()
answer <- job()
seconds <- median(replicate(3, system.time(job())[["elapsed"]]))
writeBin(c(seconds, as.double(answer)), file.path(folder, "result"), endian = "little")

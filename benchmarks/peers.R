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
  },
  "many-terms" = function() {
    names <- paste0("x", 1:30)
    rows <- setNames(data.frame(lapply(0:30, input)), c("y", names))
    model <- reformulate(sprintf("s(%s, bs = 'cr', k = 20)", names), "y")
    function() fitted(mgcv::bam(model, binomial, rows, discrete = TRUE))
  },
  factor = function() {
    x <- input(0)
    g <- input(1)
    y <- input(2)
    function() {
      knots <- c(rep(min(x), 3), quantile(x, 0:17 / 17), rep(max(x), 3))
      design <- cbind(Matrix::t(Matrix::fac2sparse(g)), splines::splineDesign(knots, x, sparse = TRUE)[, -1])
      as.vector(design %*% Matrix::solve(Matrix::crossprod(design), Matrix::crossprod(design, y)))
    }
  },
  random = function() {
    rows <- data.frame(x = input(0), g = factor(input(1)), y = input(2))
    function() fitted(lme4::lmer(y ~ splines::bs(x, df = 19) + (1 | g), rows))
  },
  quadrature = function() {
    rows <- data.frame(x = input(0), g = factor(input(1)), y = input(2))
    function() fitted(lme4::glmer(y ~ splines::bs(x, df = 19) + (1 | g), rows, binomial, nAGQ = 0))
  },
  quantile = function() {
    x <- input(0)
    y <- input(1)
    design <- splines::bs(x, df = 20, intercept = TRUE)
    function() design %*% quantreg::rq.fit.fnc(design, y, diff(diag(20)), numeric(19), 0.9)$coefficients
  },
  cox = function() {
    design <- do.call(cbind, lapply(0:2, function(k) splines::bs(input(k), df = 19)))
    times <- survival::Surv(input(3), input(4))
    function() exp(survival::coxph(times ~ design)$linear.predictors)
  },
  "small-fit" = function() {
    rows <- data.frame(x = input(0), y = input(1))
    function() fitted(mgcv::gam(y ~ s(x, bs = "cr", k = 20), data = rows, method = "REML"))
  },
  ratings = function() {
    rows <- data.frame(y = input(0), studage = factor(input(1)), lectage = factor(input(2)), s = factor(input(3)), d = factor(input(4)))
    function() fitted(lme4::lmer(y ~ studage + lectage + (1 | s) + (1 | d), rows))
  },
  diamonds = function() {
    names <- c("carat", "cut", "color", "clarity", "depth", "table", "price", "x", "y", "z")
    rows <- setNames(data.frame(lapply(0:9, input)), names)
    sizes <- c(carat = 40, cut = 5, color = 7, clarity = 8, depth = 20, table = 20, x = 40, y = 40, z = 40)
    model <- reformulate(sprintf("s(%s, bs = 'cr', k = %d)", names(sizes), sizes), "price")
    function() fitted(mgcv::bam(model, data = rows, discrete = TRUE))
  },
  slopes = function() {
    y <- input(0)
    design <- sapply(1:100, input)
    function() {
      fit <- glmnet::glmnet(design, y, "binomial", lambda = 0, lower.limits = 0, thresh = 1e-12)
      as.vector(predict(fit, design, type = "response"))
    }
  },
  curves = function() {
    rows <- data.frame(x = input(0), y = input(1))
    samples <- split(rows, (seq_len(nrow(rows)) - 1) %/% input(2))
    fits <- unlist(lapply(samples, function(own) fitted(mgcv::gam(y ~ s(x, k = 20), data = own, method = "REML"))))
    function() fits
  },
  gram = function() {
    design <- matrix(input(0), length(input(1)), byrow = TRUE)
    function() crossprod(design)
  }
)

job <- jobs[[arguments[1]]]()
answer <- job()
# The clock counts milliseconds, so a short job is repeated within each timing.
repeats <- ceiling(0.2 / max(0.001, system.time(job())[["elapsed"]]))
seconds <- median(replicate(3, system.time(for (k in seq_len(repeats)) job())[["elapsed"]])) / repeats
writeBin(c(seconds, as.double(answer)), file.path(folder, "result"), endian = "little")

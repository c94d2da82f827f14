# The real tables of the speed table, from R's packages. Usage: Rscript tables.R NAME FILE
tables <- list(
  diamonds = function() {
    rows <- as.data.frame(ggplot2::diamonds)
    rows[2:4] <- lapply(rows[2:4], as.integer)
    transform(rows, price = log(price))
  },
  ratings = function() {
    rows <- lme4::InstEval[c("y", "studage", "lectage", "s", "d")]
    data.frame(lapply(rows, as.integer))
  },
  credit = function() transform(na.omit(modeldata::credit_data), Status = as.integer(Status == "bad"))
)

arguments <- commandArgs(trailingOnly = TRUE)
write.csv(tables[[arguments[1]]](), arguments[2], row.names = FALSE)

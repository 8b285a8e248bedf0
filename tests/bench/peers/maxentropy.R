# maxentropy.R WEIGHTS K COUNT: samples of K units, each by the product of its weights.
library(sampling)
arguments <- commandArgs(trailingOnly = TRUE)
weights <- read.table(arguments[1])[[2]]
k <- as.integer(arguments[2])
# The scale keeps the table within the range of a double, and does not change the law.
table <- UPMEqfromw(weights * k / sum(weights), k)
for (i in seq_len(as.integer(arguments[3]))) cat(which(UPMEsfromq(table) == 1), "\n")

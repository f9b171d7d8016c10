"""The cost model, and the cost matrix c(i, mu) that every search runs on."""

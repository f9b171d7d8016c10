"""The cost matrix c(i, mu), by which local searches price their moves."""

"""The public solvers for graphs: check the arguments, call down, build the result."""

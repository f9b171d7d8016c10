"""The public solvers and operators: validate, choose, spend the budget."""

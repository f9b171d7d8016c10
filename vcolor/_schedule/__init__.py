"""What is searched when: the values of k, the portfolio at each, and the budget."""

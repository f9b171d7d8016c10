"""The paper's methods, which a user can name with `method`."""

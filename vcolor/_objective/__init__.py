"""What a search minimizes: costs, constraints, and what is known of them."""

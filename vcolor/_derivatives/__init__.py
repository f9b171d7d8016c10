"""Sparse Jacobians and Hessians: their colorings, and the way back from their products."""

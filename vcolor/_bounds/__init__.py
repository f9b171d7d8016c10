"""Proofs of how many colors, or conflicts, a graph needs."""

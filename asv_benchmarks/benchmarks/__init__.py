"""The asv benchmarks. They use generated inputs and public names only, so that any commit runs.

The first value of each parameter is its cheapest: the tests run that one.
"""

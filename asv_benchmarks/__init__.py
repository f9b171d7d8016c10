"""Benchmarks of vcolor. docs/development.md says how to run them."""

import os

# All figures are for one core. NumPy reads these when it is first imported.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

"""`python -m vcolor` is the `vcolor` command."""

import sys

from vcolor._cli import main

if __name__ == "__main__":
    sys.exit(main())

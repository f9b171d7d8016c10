"""The `vcolor` command."""

from vcolor._cli.command import main

__all__ = ["main"]

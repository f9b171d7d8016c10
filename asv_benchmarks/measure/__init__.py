"""The measurements of the performance page, one suite a module."""

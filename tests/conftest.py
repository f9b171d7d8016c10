import os
import platform
from importlib.metadata import version
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


def pytest_terminal_summary(terminalreporter):
    packages = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy"))
    terminalreporter.write_line(f"Python {platform.python_version()}, {packages}")


@pytest.fixture
def data():
    """The folder of benchmark files; tests that need it are skipped without it."""
    if "VCOLOR_DATA" not in os.environ:
        pytest.skip("VCOLOR_DATA is not set")
    return Path(os.environ["VCOLOR_DATA"])

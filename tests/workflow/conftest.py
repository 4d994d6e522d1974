import os

import pytest

from tests.running import SMALL  # noqa: F401


def require(found, what):
    """Skip a test that needs a program. In CI, where it is installed, fail."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")

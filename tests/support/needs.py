import os

import pytest


def needs(present, what):
    """Skips the test where something it needs is absent. CI installs everything, so there it fails."""
    if present:
        return
    if os.environ.get("BATHTUB_TEST_NO_SKIPS"):
        pytest.fail(f"needs {what}, which CI must install")
    pytest.skip(f"needs {what}")

"""Fixtures for what is installed beside the binary. The harness is that of tests/e2e."""

import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parents[1] / "e2e"))

from harness import Throng


@pytest.fixture
def throng(tmp_path):
    return Throng(tmp_path)

import os
from pathlib import Path

import pytest

from plans_kit import Plan


@pytest.fixture(scope="session")
def program():
    """The binary under test: $THRONG, or build/throng."""
    return Path(os.environ.get("THRONG", Path(__file__).parents[2] / "build/throng")).resolve()


@pytest.fixture
def plan(tmp_path):
    """An empty drawing in metres."""
    return Plan(tmp_path / "plan.dxf")


@pytest.fixture
def shared_data():
    """Other people's plans, which the project does not ship."""
    folder = Path(__file__).resolve().parents[3] / "shared/data"
    if not folder.is_dir():
        pytest.skip("../shared/data is absent")
    return folder

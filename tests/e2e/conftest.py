"""Fixtures for the tests that run the binary: $THRONG, or build/throng."""

import gc

import pytest

from harness import BINARY, SHARED_DATA, Throng


def pytest_collection_finish():
    """What has been imported stays to the end, so the collector need not search it again."""
    gc.freeze()


@pytest.fixture
def throng(tmp_path):
    if not BINARY.is_file():
        pytest.fail(f"{BINARY} is missing: build it, or name another in THRONG")
    return Throng(tmp_path)


@pytest.fixture(scope="session")
def shared_data():
    """The folder of other people's plans and measurements, which the project does not ship."""
    if not SHARED_DATA.is_dir():
        pytest.skip("../shared/data is absent")
    return SHARED_DATA

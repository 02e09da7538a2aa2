"""Fixtures for `import throng`. The program is run with the harness of tests/e2e."""

import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parents[1] / "e2e"))

from harness import MPIRUN, Throng, environment, execute


@pytest.fixture
def program(tmp_path):
    return Throng(tmp_path)


@pytest.fixture
def python(tmp_path):
    """Runs source in a process of its own, or on several ranks, and returns what it printed."""

    def run(source, *arguments, ranks=1):
        launcher = [*MPIRUN, "-n", str(ranks)] if ranks > 1 else []
        command = [*launcher, sys.executable, "-c", source, *map(str, arguments)]
        variables = environment(PYTHONPATH=f"{Path(__file__).parent}", OMP_NUM_THREADS="1")
        result = execute(command, env=variables, cwd=tmp_path).expect(0)
        assert result.stderr == ""
        return result.stdout

    return run

"""The examples of examples/library and of the manual's page. tests/install builds the one in C."""

import re
import shutil

import nbformat
from nbclient import NotebookClient

from harness import ROOT

EXAMPLES = ROOT / "examples" / "library"


def test_the_steward_keeps_the_platform_safe_and_costs_little_time(python):
    printed = python(
        (EXAMPLES / "steward.py").read_text().replace("__file__", repr(str(EXAMPLES / "x")))
    )
    without, with_one = (list(map(float, line.split()[-3:])) for line in printed.splitlines()[1:])
    assert with_one[1] < 2 and without[1] > 3.5
    assert with_one[0] < 1.1 * without[0]
    assert with_one[2] > without[2] == 0


def test_the_notebook_ends_in_its_pictures(tmp_path):
    notebook = nbformat.read(EXAMPLES / "plan-to-map.ipynb", as_version=4)
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 3
    assert not [output for output in outputs if output.get("name") == "stderr"]


def test_the_pages_python_runs_as_it_is_written(python, tmp_path):
    shutil.copy(ROOT / "examples/hall.yaml", tmp_path)
    blocks = re.findall(
        r"^```python\n(.*?)^```", (ROOT / "docs/library.md").read_text(), re.M | re.S
    )
    assert len(blocks) >= 3
    assert python("\n".join(blocks)).strip()

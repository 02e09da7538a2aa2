"""docs/tutorial.md, word for word: every command, and every line that it says they print."""

import json
import os
import re
import shutil
import sys
from pathlib import Path

import pytest

from harness import BINARY, ROOT, environment, execute


@pytest.mark.slow
def test_the_tutorial_leads_from_a_drawing_to_a_comparison(tmp_path):
    text = (ROOT / "docs/tutorial.md").read_text()
    shutil.copy(ROOT / "examples/plans/hall.dxf", tmp_path)
    path = os.pathsep.join(
        map(str, [BINARY.parent, Path(sys.executable).parent, os.environ["PATH"]])
    )
    variables = environment(PATH=path, OMP_NUM_THREADS="1")
    printed = ""
    for kind, block in re.findall(r"```(\w+)\n(.*?)```", text, re.DOTALL):
        if kind == "sh":
            printed = execute(["sh", "-ec", block], env=variables, cwd=tmp_path).expect(0).stdout
        else:
            assert block in printed
    opened = re.findall(r"Open `(.*?)`", text)
    assert len(opened) == 3
    assert all((tmp_path / name).is_file() for name in opened)
    shut = json.loads((tmp_path / "gates/study.json").read_text())["variants"][1]
    assert shut["mean_exit_counts"]["gate-4"] == 0
    assert shut["difference"]["low"] > 0

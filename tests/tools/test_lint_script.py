"""Which files tools/lint.sh gives to which linter. The linters are stand-ins that keep a log."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

TOOLS = Path(__file__).parents[2] / "tools"
REPORT = "src/io/report/page"
STAND_IN = '#!/bin/sh\necho "${0##*/} $*" >>build-strict/log\ntest "${0##*/}" != "$FAILING"\n'
LINTERS = ["clang-format", "clang-tidy", "shellcheck", "eslint", "ruff", "mypy"]
FILES = {
    ".gitignore": "build-strict\n.venv\n__pycache__\n",
    ".clang-tidy": "",
    "build-strict/compile_commands.json": "[]",
    "src/core/list.h": "",
    "src/core/list.c": '#include "core/list.h"\n',
    "src/sim/step.c": "",
    "src/app/page/main.js": "",
    f"{REPORT}/dom.js": "",
}


class Project:
    def __init__(self, root):
        self.root = root
        programs = ["tools/setup.sh", *(f".venv/bin/{name}" for name in ["cmake", *LINTERS])]
        for name, text in (FILES | dict.fromkeys(programs, STAND_IN)).items():
            self.write(name, text).chmod(0o755)
        (root / ".venv/bin/python").symlink_to(Path(sys.executable).resolve())
        for name in "lint.sh", "common.sh", "includes.py", "tidy_plan.py":
            shutil.copy(TOOLS / name, root / "tools")
        self.git("init", "--initial-branch", "main")
        self.commit()
        self.git("switch", "--create", "work")

    def write(self, name, text="\n"):
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / name).write_text(text)
        return self.root / name

    def git(self, *arguments):
        author = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
        subprocess.run(["git", *author, *arguments], cwd=self.root, check=True, capture_output=True)

    def commit(self):
        self.git("add", "--all")
        self.git("commit", "--message", "Change")

    def lint(self, *flags, failing=""):
        path = f"{self.root}/.venv/bin:{os.environ['PATH']}"
        variables = os.environ | {"PATH": path, "FAILING": failing}
        return subprocess.run([self.root / "tools/lint.sh", *flags], env=variables).returncode

    def given_to(self, linter):
        calls = [line.split() for line in (self.root / "build-strict/log").read_text().splitlines()]
        return {word for call in calls if call[0] == linter for word in call if Path(word).suffix}


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)


def test_everything_is_linted_by_default(project):
    assert project.lint() == 0
    assert project.given_to("clang-tidy") == {"src/core/list.c", "src/sim/step.c"}
    assert project.given_to("eslint") == {"src/app/page/main.js", "build-strict/report.js"}
    assert "tools/lint.sh" in project.given_to("shellcheck")


def test_committed_edited_and_new_files_count_as_changed(project):
    project.write("src/core/list.h")
    project.commit()
    project.write(f"{REPORT}/dom.js")
    project.write("src/sim/new.c")
    (project.root / "src/sim/step.c").unlink()
    assert project.lint("--changed") == 0
    assert project.given_to("clang-format") == {"src/core/list.h", "src/sim/new.c"}
    assert project.given_to("clang-tidy") == {"src/core/list.c", "src/sim/new.c"}
    assert project.given_to("eslint") == {"build-strict/report.js"}
    assert project.given_to("shellcheck") == set()


def test_a_change_of_a_linters_settings_concerns_all_its_files(project):
    project.write(".clang-tidy")
    assert project.lint("--changed") == 0
    assert project.given_to("clang-tidy") == {"src/core/list.c", "src/sim/step.c"}
    assert project.given_to("clang-format") == set()


@pytest.mark.parametrize("linter", LINTERS)
def test_each_linter_can_fail_it(project, linter):
    assert project.lint(failing=linter) != 0


def test_a_wrong_include_fails_it(project):
    project.write("src/core/list.h", "#include <mpi.h>\n")
    assert project.lint("--changed") != 0

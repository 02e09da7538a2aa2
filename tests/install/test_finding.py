"""How the tools find the program and the examples."""

import argparse
from pathlib import Path

import pytest

from throng_tools.benchmark import command as benchmark
from throng_tools.installation import find_examples, find_program
from throng_tools.papers import command as papers

PARSER = argparse.ArgumentParser()
SCENE = "validation/rimea-01.yaml"


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))


def make(name):
    path = Path(name).resolve()
    path.parent.mkdir(parents=True)
    path.touch(0o755)
    return path


def test_a_link_on_the_path_leads_to_its_installation():
    program, scene = make("opt/bin/throng"), make(f"opt/share/throng/examples/{SCENE}")
    make("examples/of-another-project.yaml")
    Path("bin").mkdir()
    Path("bin/throng").symlink_to(program)
    assert find_program(PARSER, None) == program
    assert find_examples(PARSER, None, program) / SCENE == scene


def test_a_checkout_goes_before_an_installation_and_a_flag_before_both():
    installed, built = make("bin/throng"), make("build/throng")
    scene = make(f"share/throng/examples/{SCENE}")
    make(f"examples/{SCENE}")
    assert find_program(PARSER, None) == built
    assert find_examples(PARSER, None, installed) == Path("examples")
    assert find_program(PARSER, installed) == installed
    assert find_examples(PARSER, scene.parent, built) == scene.parent


@pytest.mark.parametrize(
    ("tool", "flags", "mend"),
    [
        (benchmark, ["--case", "arena"], "not on PATH; install it, or name the program"),
        (papers, [], "not on PATH; install it, or name the program"),
        (papers, ["--throng", "nowhere"], "nowhere is not there"),
        (papers, ["--throng", "a/b/throng"], "name their folder with --examples"),
    ],
)
def test_what_is_missing_is_named(tool, flags, mend, capsys):
    make("a/b/throng")
    with pytest.raises(SystemExit) as stop:
        tool.main(flags)
    assert stop.value.code == 2
    assert mend in capsys.readouterr().err

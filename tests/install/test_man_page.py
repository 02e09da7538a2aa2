"""The man page as groff renders it."""

import re
import shlex
import subprocess
import textwrap

import pytest
from interface import GENERATED


@pytest.fixture(scope="module")
def sections():
    rendered = subprocess.run(
        ["groff", "-man", "-ww", "-Tascii", "-P-cbou", GENERATED / "throng.1"],
        capture_output=True,
        text=True,
        check=True,
    )
    assert rendered.stderr == ""
    return dict(re.findall(r"^([A-Z][A-Z ]+)\n(.*?)(?=^\S)", rendered.stdout, re.M | re.S))


def tags(section):
    """The lines on which the entries of a list begin."""
    return re.findall(r"^ {7}(\S.*)", section, re.M)


@pytest.mark.parametrize(
    ("heading", "text"),
    [
        ("SYNOPSIS", "throng check SCENARIO [--set KEY=VALUE]... [--plot [FILE.svg]]"),
        ("COMMANDS", "run Simulate a scenario"),
        ("OPTIONS", "--steps N Measure N steps. N is from 1 to 100000000. The default is 100."),
        ("OPTIONS", "--backend auto|cpu|cuda Choose where to compute. With auto, Throng"),
        ("EXIT STATUS", "3 The time limit was reached"),
        ("ENVIRONMENT", "THRONG_SIMD Use this vector width"),
    ],
)
def test_the_tables_are_rendered(sections, heading, text):
    assert text in " ".join(sections[heading].split())


def test_its_example_runs_and_writes_the_files_that_it_lists(sections, throng):
    scenario, lines = re.findall(r"(?:^ {11}\S.*\n)+", sections["EXAMPLES"], re.M)
    throng.write(textwrap.dedent(scenario), "hall.yaml")
    for line in lines.splitlines():
        ranks = re.search(r"mpirun -n (\d+)", line)
        words = shlex.split(line.split("throng ", 1)[1])
        throng.command(*words, ranks=int(ranks[1]) if ranks else 1).expect(0)
    listed = re.findall(r"\b\w+\.\w+", " ".join(tags(sections["FILES"].split("These lie")[0])))
    assert {path.name for path in (throng.folder / "out").iterdir()} == set(listed)

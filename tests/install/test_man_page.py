"""The man page, rendered, against the program."""

import re
import shlex
import subprocess
import textwrap

import pytest
from interface import PACKAGING, commands, flags, flags_in, help_text


@pytest.fixture(scope="module")
def sections():
    rendered = subprocess.run(
        ["groff", "-man", "-ww", "-Tascii", "-P-cbou", PACKAGING / "throng.1.in"],
        capture_output=True,
        text=True,
        check=True,
    )
    assert rendered.stderr == ""
    return dict(re.findall(r"^([A-Z][A-Z ]+)\n(.*?)(?=^\S)", rendered.stdout, re.M | re.S))


def tags(section):
    """The lines on which the entries of a list begin."""
    return re.findall(r"^ {7}(\S.*)", section, re.M)


def test_it_has_the_commands_of_the_help(sections):
    assert [tag.split()[0] for tag in tags(sections["COMMANDS"])] == commands()
    assert re.findall(r"throng (\w+)", sections["SYNOPSIS"]) == commands()


def test_it_has_the_flags_of_the_help(sections):
    entries = "\n".join(tags(sections["OPTIONS"].split("\n\n", 1)[1]))
    assert flags_in(entries) == flags()
    assert flags_in(sections["SYNOPSIS"]) == flags() - {"-h", "--help", "--version"}


def test_it_has_the_statuses_and_variables_of_the_help(sections):
    statuses = re.findall(r"\b(\d) [a-z]", help_text().split("Exit status:")[1])
    assert [tag.split()[0] for tag in tags(sections["EXIT STATUS"])] == statuses
    assert set(re.findall(r"THRONG_\w+", help_text())) <= set(tags(sections["ENVIRONMENT"]))


def test_its_example_runs_and_writes_the_files_that_it_lists(sections, throng):
    scenario, lines = re.findall(r"(?:^ {11}\S.*\n)+", sections["EXAMPLES"], re.M)
    throng.write(textwrap.dedent(scenario), "hall.yaml")
    for line in lines.splitlines():
        ranks = re.search(r"mpirun -n (\d+)", line)
        words = shlex.split(line.split("throng ", 1)[1])
        throng.command(*words, ranks=int(ranks[1]) if ranks else 1).expect(0)
    listed = re.findall(r"\b\w+\.\w+", " ".join(tags(sections["FILES"].split("These lie")[0])))
    assert {path.name for path in (throng.folder / "out").iterdir()} == set(listed)

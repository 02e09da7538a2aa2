"""The commands and flags, as `throng --help` lists them."""

import re
from functools import cache

from harness import ROOT, command_line, execute

PACKAGING = ROOT / "tools" / "packaging"


@cache
def help_text():
    return execute(command_line(["--help"])).expect(0).stdout


def _entries(heading):
    """The first column of the lines under a heading."""
    block = re.search(rf"^{heading}:\n(.*?)\n\n", help_text(), re.M | re.S)[1]
    return re.findall(r"^  (\S.*?)(?:  |$)", block, re.M)


def commands():
    return [entry.split()[0] for entry in _entries("Commands")]


def flags():
    return flags_in("\n".join(_entries("Flags")))


def flags_in(text):
    return set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", text))


def models():
    return re.search("^Models: (.*)", help_text(), re.M)[1].split()

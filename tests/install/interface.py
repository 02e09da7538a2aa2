"""Where the packaging's files are, and what the program says of itself."""

import re

from harness import BINARY, ROOT, command_line, execute

PACKAGING = ROOT / "tools" / "packaging"
GENERATED = BINARY.parent / "packaging"  # the templates, as the build has filled them in


def models():
    text = execute(command_line(["--help"])).expect(0).stdout
    return re.search("^Models: (.*)", text, re.M)[1].split()

"""Includes point one way: down the table of folders in docs/architecture.md."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FOLDERS = [ROOT / "partition", ROOT / "cuda", *(ROOT / "src").glob("*/")]


def documented_rows():
    """Each folder's row, from the top. Folders that share a row do not know each other."""
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    table = page[page.index("| Folder |") :].split("\n\n")[0]
    return {
        ROOT / name: row
        for row, line in enumerate(table.splitlines())
        for name in re.findall(r"`([^`]+)`", line.split("|")[1])
    }


def includes():
    """Every file's own folder, the file, and the folder of each of our headers that it includes."""
    by_name = {folder.name: folder for folder in FOLDERS}
    for folder in FOLDERS:
        for path in folder.rglob("*.[ch]*"):
            text = path.read_text(encoding="utf-8")
            for header in re.findall(r'^\s*#\s*include\s*["<]([^">]+/[^">]+)', text, re.M):
                assert ".." not in header, f"{path} includes {header}"
                if other := by_name.get(header.removeprefix("src/").split("/")[0]):
                    yield folder, path, other


def test_the_table_lists_every_folder():
    assert set(documented_rows()) == set(FOLDERS)


def test_a_folder_includes_only_from_those_below_it():
    rows = documented_rows()
    crossings = [(own, path, other) for own, path, other in includes() if other != own]
    upward = [
        f"{path.relative_to(ROOT)} includes from {other.name}"
        for own, path, other in crossings
        if rows[other] <= rows[own]
    ]
    assert crossings
    assert upward == []

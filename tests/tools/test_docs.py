"""Every relative link in the manual leads to a file that exists, and to a heading in it."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.M | re.S)


def anchors(page):
    """The anchors that GitHub gives to the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def broken_links(page):
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", prose(page)):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield link


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_resolve(page):
    assert list(broken_links(page)) == []


def test_a_missing_file_or_heading_is_noticed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# With `--set`\n```sh\n# comment\n```\n"
        "[a](#with---set) [b](page.md) [c](https://example.org) [d](gone.md) [e](page.md#comment)\n"
    )
    assert list(broken_links(page)) == ["gone.md", "page.md#comment"]


def test_the_architecture_page_leads_to_functions_that_exist():
    page = ROOT / "docs" / "architecture.md"
    rows = re.findall(r"^\| [^|]+\? \| \[[^]]+\]\(([^)]+)\) \| (.+) \|$", prose(page), re.M)
    assert len(rows) > 5
    for path, answer in rows:
        source = (page.parent / path).read_text(encoding="utf-8")
        for function in re.findall(r"`(\w+)`", answer):
            assert f"{function}(" in source, f"{function} is not in {path}"

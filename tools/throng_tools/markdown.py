"""Tables in Markdown."""

import re


def row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"


def head(*cells: str) -> str:
    return f"{row(*cells)}\n{'|---' * len(cells)}|"


def as_text(words: str) -> str:
    """Keeps a user's words from ending a cell, or becoming markup."""
    return re.sub(r"[\\`*\[\]<>|&]", r"\\\g<0>", " ".join(words.split()))

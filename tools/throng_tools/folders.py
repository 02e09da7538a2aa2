"""Writing a command's files without losing anyone else's."""

import argparse
import os
from collections.abc import Iterable, Mapping
from pathlib import Path


def refuse_existing(parser: argparse.ArgumentParser, paths: Iterable[Path], *, force: bool) -> None:
    for path in paths:
        if os.path.lexists(path.parent) and not path.parent.is_dir():
            parser.exit(2, f"{parser.prog}: {path.parent} is not a folder\n")
        if path.is_symlink() or (path.exists() and not path.is_file()):
            parser.exit(2, f"{parser.prog}: {path} is a folder or a link; move it away\n")
        if path.exists() and not force:
            parser.exit(2, f"{parser.prog}: {path} exists; use --force to replace it\n")


def write_texts(
    parser: argparse.ArgumentParser, folder: Path, texts: Mapping[str, str], *, force: bool
) -> None:
    """Writes nothing if any file is in the way."""
    try:
        refuse_existing(parser, [folder / name for name in texts], force=force)
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in texts.items():
            (folder / name).write_text(text, encoding="utf-8")
    except (OSError, UnicodeError) as error:
        parser.exit(1, f"{parser.prog}: {error}\n")

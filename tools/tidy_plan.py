"""Prints the files on which clang-tidy must run to check the given ones, the largest first.

It also writes their compile commands to BUILD/tidy, with each kernels.c at the scalar width alone.
"""

import argparse
import json
from pathlib import Path

from includes import Source, read_sources

Command = dict[str, str]
HEADERS = {".h", ".hpp", ".cuh"}


def is_wanted(command: Command) -> bool:
    """The other widths and the stand-in for CUDA compile the same kernels again."""
    return Path(command["file"]).name != "kernels.c" or "-DLANES=1" in command["command"].split()


def reached_from(path: Path, sources: dict[Path, Source]) -> set[Path]:
    """The file, and all that it includes directly or through others."""
    reached, waiting = {path}, [path]
    while waiting:
        new = {
            include.file for include in sources[waiting.pop()].includes if include.file
        } - reached
        reached |= new
        waiting += new
    return reached


def choose(files: list[Path], sources: dict[Path, Source]) -> set[Path]:
    """The given sources, and for each header that none of them includes, one that does."""
    reach = {path: reached_from(path, sources) for path in sources if path.suffix not in HEADERS}
    chosen = reach.keys() & set(files)
    for header in files:
        if not any(header in reach[path] for path in chosen):
            # The header's own source checks it best. Otherwise the one that includes least will do.
            users = [
                (path.with_suffix("") != header.with_suffix(""), len(reached), path)
                for path, reached in reach.items()
                if header in reached
            ]
            chosen |= {path for _, _, path in sorted(users)[:1]}
    return chosen


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, metavar="BUILD")
    parser.add_argument(
        "files", nargs="*", type=Path, metavar="FILE", help="from the project's root"
    )
    arguments = parser.parse_args()
    commands = json.loads((arguments.build / "compile_commands.json").read_text())
    folder = arguments.build / "tidy"
    folder.mkdir(exist_ok=True)
    (folder / "compile_commands.json").write_text(json.dumps(list(filter(is_wanted, commands))))
    folders = (file.parts[0] for file in arguments.files)
    sources = read_sources(Path(), tuple({"src", "partition", "cuda", "tests", *folders}))
    chosen = choose(arguments.files, sources)
    for path in sorted(chosen, key=lambda path: (-len(reached_from(path, sources)), path)):
        print(path)


if __name__ == "__main__":
    main()

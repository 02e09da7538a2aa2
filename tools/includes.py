"""Checks that includes point down the layers, and that only src/models names a model."""

import argparse
import graphlib
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

# From the bottom. A file may include from its own layer and from those before it.
LAYERS = [
    "src/core",
    "cuda",
    "partition",
    "src/scenario",
    "src/site",
    "src/routing",
    "src/models",
    "src/facilities",
    "src/sim",
    "src/io",
    "src/api",
    "src/app",
]
ENGINE = [*LAYERS[LAYERS.index("src/site") : LAYERS.index("src/io")], "src/api"]
FOR_COMMANDS = {"src/api/throng.h", "src/sim/catalogue.h"}  # the help lists the models
ENDINGS = {".c", ".h", ".cpp", ".hpp", ".cu", ".cuh"}

INCLUDE = re.compile(r'^\s*#\s*include\s*["<]([^">]+)[">]')
LITERAL_OR_COMMENT = re.compile(
    r"""("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')|//.*|/\*[\s\S]*?\*/"""
)
MODEL_DEFINITION = re.compile(r"\bconst Model (\w+)_model =")


@dataclass(frozen=True)
class Include:
    line: int
    name: str
    file: Path | None  # None for a header from outside the project


@dataclass(frozen=True)
class Source:
    code: str  # without comments, on the same lines
    includes: list[Include]


def without_comments(text: str) -> str:
    return LITERAL_OR_COMMENT.sub(lambda found: found[1] or "\n" * found[0].count("\n"), text)


def read_sources(root: Path, folders: tuple[str, ...]) -> dict[Path, Source]:
    """The C and CUDA files in those folders, by their paths from the root."""
    found = (path for folder in folders for path in (root / folder).rglob("*"))
    paths = {path.relative_to(root) for path in found if path.suffix in ENDINGS}
    sources = {}
    for path in sorted(paths):
        code = without_comments((root / path).read_text(encoding="utf-8"))
        includes = []
        for number, line in enumerate(code.split("\n"), 1):
            if match := INCLUDE.match(line):
                places = (Path(at, match[1]) for at in (path.parent, "src", ""))
                includes.append(
                    Include(number, match[1], next((p for p in places if p in paths), None))
                )
        sources[path] = Source(code, includes)
    return sources


def layer_of(path: Path) -> str | None:
    return next((layer for layer in LAYERS if path.is_relative_to(layer)), None)


def folder_in(layer: str, path: Path) -> str | None:
    """The name of the model's or facility's own folder that holds the file."""
    parts = path.relative_to(layer).parts if path.is_relative_to(layer) else ()
    return parts[0] if len(parts) > 1 else None


def fault_of(path: Path, layer: str, include: Include) -> str | None:
    if ".." in include.name:
        return "a path may not climb with '..'"
    if include.file is None:
        if include.name in ("mpi.h", "mpi-ext.h") and layer != "partition":
            return "only partition may use MPI"
        return None
    other = layer_of(include.file)
    if other and LAYERS.index(other) > LAYERS.index(layer):
        return f"{other} lies above {layer}"
    if layer == "src/app" and other in ENGINE and str(include.file) not in FOR_COMMANDS:
        return "a command reaches a simulation only through api/throng.h"
    if folder_in("src/models", include.file) and layer != "src/models":
        return "a model's folder is private to src/models"
    ours, theirs = (folder_in("src/facilities", file) for file in (path, include.file))
    if ours and theirs and ours != theirs:
        return "no facility may depend on another"
    return None


def wrong_includes(sources: dict[Path, Source]) -> Iterator[str]:
    for path, source in sources.items():
        layer = layer_of(path)
        if layer is None:
            yield f"{path}:1: is in none of the layers"
            continue
        for include in source.includes:
            if fault := fault_of(path, layer, include):
                yield f"{path}:{include.line}: includes {include.name}, but {fault}"


def cycles(sources: dict[Path, Source]) -> Iterator[str]:
    graph = {
        path: [include.file for include in source.includes if include.file]
        for path, source in sources.items()
    }
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        cycle = error.args[1][::-1]
        yield f"{cycle[0]}:1: is in a cycle of includes: {' -> '.join(map(str, cycle))}"


def words_of(text: str) -> str:
    """Gives "_power_law_" for each of "power-law", "POWER_LAW" and "PowerLaw"."""
    parted = re.sub(r"\\n|-|(?<=[a-z])(?=[A-Z])", "_", text)
    return "_" + re.sub(r"\W", "_ _", parted).lower() + "_"


def model_names(sources: dict[Path, Source]) -> set[str]:
    """Those of the folders, and of the models that they define as NAME_model."""
    names = set()
    for path, source in sources.items():
        if folder := folder_in("src/models", path):
            names |= {folder, *MODEL_DEFINITION.findall(source.code)}
    return {name.replace("_", "-") for name in names}


def named_models(sources: dict[Path, Source]) -> Iterator[str]:
    names = {name: words_of(name) for name in sorted(model_names(sources))}
    for path, source in sources.items():
        if layer_of(path) == "src/models":
            continue
        for number, line in enumerate(source.code.split("\n"), 1):
            words = "" if INCLUDE.match(line) else words_of(line)
            for name, pattern in names.items():
                if pattern in words:
                    yield f"{path}:{number}: names the model {name} outside src/models"


def faults(root: Path) -> list[str]:
    sources = read_sources(root, ("src", "partition", "cuda"))
    return [*wrong_includes(sources), *cycles(sources), *named_models(sources)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("root", nargs="?", type=Path, default=Path(__file__).parents[1])
    found = faults(parser.parse_args().root)
    for fault in found:
        print(fault)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())

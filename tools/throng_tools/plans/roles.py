"""Which layer means what."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from fnmatch import fnmatchcase

from throng_tools.plans.drawing import Drawing, Figure, PlanError, some

IGNORE = "ignore"
# Each role's meaning, and the layers that have it without a flag, less any plural s.
ROLES = {
    "walkable": ("outlines of the floor", "walkable walkablearea floor"),
    "obstacles": ("outlines to take away", "obstacle column col pillar stage furniture furn"),
    "walls": ("lines that get a thickness", "wall barrier fence"),
    "exits": ("lines or outlines where people leave", "exit gate"),
    "people": ("outlines where people start", "people crowd audience start distribution"),
    "doors": ("lines across openings, to count at or shut", "door"),
    "lines": ("measuring lines", "measuringline measurementline countingline"),
    "areas": ("measuring areas", "measuringarea measurementarea"),
    "flights": ("straight stairs up to the next floor", "flight"),
    IGNORE: ("layers to leave out, whatever their names", ""),
}
PREFIX = re.compile(r"^(jps|throng|a|s)[-_ ]")  # JuPedSim's, ours, and those of CAD standards

Patterns = Mapping[str, Sequence[str]]


@dataclass(frozen=True)
class Sheet:
    """A drawing with a role for the layers that are used."""

    drawing: Drawing
    roles: dict[str, str]
    ignored: set[str]  # by a flag, so their texts name nothing either

    def figures(self, *roles: str) -> list[Figure]:
        return [f for f in self.drawing.figures if self.roles.get(f.layer) in roles]

    def extent(self) -> list[Figure]:
        """What shows the size of the floor."""
        if figures := self.figures("walkable") or self.figures("walls"):
            return figures
        raise PlanError(
            f"no layer is known as the floor or as walls. {self.layers()}"
            " Name one with --walkable LAYER or --walls LAYER; --list shows what they hold"
        )

    def layers(self) -> str:
        return f"The layers are: {some(sorted(map(repr, self.drawing.kinds)), 12) or 'none'}."


def assign_roles(drawing: Drawing, patterns: Patterns) -> Sheet:
    roles = {layer: _role(layer, layer in drawing.hidden, patterns) for layer in drawing.kinds}
    used = {layer: role for layer, role in roles.items() if role and role != IGNORE}
    return Sheet(drawing, used, {layer for layer, role in roles.items() if role == IGNORE})


def check_patterns(drawings: list[Drawing], patterns: Patterns) -> None:
    """A misspelt pattern must not quietly lose the walls."""
    layers = sorted({layer for drawing in drawings for layer in drawing.kinds})
    for role, wanted in patterns.items():
        for pattern in wanted:
            if not any(_matches(layer, pattern) for layer in layers):
                by_case = {layer.lower(): layer for layer in layers}
                near = get_close_matches(pattern.lower(), by_case, 1)
                mend = f"did you mean {by_case[near[0]]!r}?" if near else "--list shows them"
                raise PlanError(f"--{role} {pattern!r} matches no layer; {mend}")


def _role(layer: str, hidden: bool, patterns: Patterns) -> str | None:
    flagged = [role for role in patterns if any(_matches(layer, p) for p in patterns[role])]
    if IGNORE in flagged:
        return IGNORE
    # A layer's own name goes before a glob that happens to cover it.
    flagged = [
        role for role in flagged if layer.lower() in map(str.lower, patterns[role])
    ] or flagged
    if len(flagged) > 1:
        raise PlanError(f"the layer {layer!r} matches both --{flagged[0]} and --{flagged[1]}")
    if flagged or hidden:
        return flagged[0] if flagged else None
    word = re.sub(r"[-_ ]", "", PREFIX.sub("", layer.lower())).removesuffix("s")
    return next((role for role, (_, words) in ROLES.items() if word in words.split()), None)


def _matches(layer: str, pattern: str) -> bool:
    return layer.lower() == pattern.lower() or fnmatchcase(layer.lower(), pattern.lower())

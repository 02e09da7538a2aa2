"""Launches `throng bench` for each point of a sweep."""

import os
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from throng_tools.arguments import say
from throng_tools.scaling.rows import Row, ScalingError, read_rows

MPIRUN = "mpirun --oversubscribe --bind-to none -n {ranks}"
AS_ROOT = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
BAD_INPUT = 2  # Throng's status


class LaunchError(Exception):
    """A run failed for another reason than its input."""


@dataclass(frozen=True)
class Point:
    model: str
    people: int | None  # None for a scenario's own
    ranks: int


@dataclass(frozen=True)
class Sweep:
    program: Path
    launcher: Sequence[str]  # with {ranks} and {threads} in its words
    table: Path
    scenario: Path | None
    settings: Sequence[str]
    threads: int
    backend: str
    rebalance: str
    warm_up: int
    steps: int

    def _arguments(self, point: Point) -> list[str]:
        return [
            "bench",
            f"--model={point.model}",
            f"--threads={self.threads}",
            f"--backend={self.backend}",
            f"--rebalance={self.rebalance}",
            f"--warm-up={self.warm_up}",
            f"--steps={self.steps}",
            f"--csv={self.table}",
            *(f"--set={setting}" for setting in self.settings),
            str(self.scenario or f"--people={point.people}"),
        ]

    def has_measured(self, point: Point, row: Row) -> bool:
        return (
            (row.cells["model"], row.ranks) == (point.model, point.ranks)
            and point.people in (None, row.people)
            and row.cells["scenario"] == str(self.scenario or "")
            and row.cells["settings"] == " ".join(self.settings)
            and row.cells["rebalance"] == self.rebalance
            and self.backend in ("auto", row.cells["backend"])
            and (row["threads"], row["warm_up"], row["steps"])
            == (self.threads, self.warm_up, self.steps)
        )

    def _launch(self, ranks: int, arguments: Sequence[str]) -> str:
        launch = [
            word.replace("{ranks}", str(ranks)).replace("{threads}", str(self.threads))
            for word in self.launcher
        ]
        command = [*launch, str(self.program), *arguments]
        try:
            process = subprocess.run(
                command,
                env=AS_ROOT | os.environ,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                text=True,
                errors="replace",
            )
        except OSError as error:
            raise ScalingError(
                f"cannot start {command[0]}: {error.strerror}; name another with --launcher"
            ) from None
        if process.returncode:
            kind = ScalingError if process.returncode == BAD_INPUT else LaunchError
            raise kind(f"that run ended with status {process.returncode}:\n{process.stderr}")
        return process.stdout

    def models(self) -> list[str]:
        """All that the program has."""
        _, found, names = self._launch(1, ["--help"]).rpartition("Models:")
        if not found:
            raise ScalingError(f"{self.program} lists no models; name them with --model")
        return names.splitlines()[0].split()

    def rows(self) -> list[Row]:
        return read_rows(self.table) if self.table.exists() else []

    def run(self, points: Sequence[Point], repeats: int) -> None:
        """In turns, so that a machine's drift meets all points alike. Keeps what is there."""
        if before := self.rows():
            say(f"Keeping the {len(before)} rows of {self.table}; --force starts afresh.")
        for turn in range(repeats):
            for point in points:
                rows = self.rows()
                done = [row for row in rows if self.has_measured(point, row)]
                if len(done) > turn or any(not row.is_timed for row in done):
                    continue
                people = f"{point.people:,} people" if point.people else self.scenario
                say(f"Turn {turn + 1}/{repeats}: {point.model}, {people}, ranks {point.ranks}")
                self._launch(point.ranks, self._arguments(point))
                if not any(row.ranks == point.ranks for row in self.rows()[len(rows) :]):
                    raise LaunchError(
                        f"{self.table} has no new row of {point.ranks} ranks; "
                        "check that the launcher starts one MPI job, and that its nodes see "
                        "this folder"
                    )

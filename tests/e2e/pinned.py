"""The table in tests/pinned/hashes.txt. Run this file to print it with today's hashes."""

import hashlib
import tempfile
from dataclasses import dataclass
from pathlib import Path

from harness import ROOT, Throng

FOLDER = ROOT / "tests" / "pinned"


@dataclass(frozen=True)
class Pin:
    state_hash: str
    files_hash: str
    scenario: str
    settings: tuple[str, ...]

    def __str__(self):
        return " ".join([self.scenario, *self.settings])

    @property
    def hashes(self):
        return self.state_hash, self.files_hash

    def run(self, throng, *flags, **how):
        settings = dict(setting.split("=") for setting in self.settings)
        return throng.run(FOLDER / self.scenario, *flags, settings=settings, **how)


def hashes_of(result):
    """The state's hash, and one of the CSV files and the trajectory, which hold the measures."""
    assert result.status in (0, 3), result.stderr
    digest = hashlib.sha256(result.trajectory.tobytes())
    for table in sorted(result.directory.glob("*.csv")):
        digest.update(table.read_bytes())
    return result.summary["state_hash"], digest.hexdigest()[:8]


LINES = (FOLDER / "hashes.txt").read_text().splitlines()
ROWS = [line.split() for line in LINES if not line.startswith("#")]
PINS = [Pin(*row[:3], tuple(row[3:])) for row in ROWS]

if __name__ == "__main__":
    print(*(line for line in LINES if line.startswith("#")), sep="\n")
    with tempfile.TemporaryDirectory() as folder:
        throng = Throng(Path(folder))
        for pin in PINS:
            print(*hashes_of(pin.run(throng)), pin)

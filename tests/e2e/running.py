"""A run in the background, to which signals are sent."""

import contextlib
import os
import signal
import subprocess
import tempfile
import time
from pathlib import Path

from harness import TIMEOUT, Result, command_line, environment


class Running:
    """Use it in a `with`, which ends whatever is left of it."""

    def __init__(self, throng, *arguments, ranks=1):
        self.ranks = ranks
        self.session = tempfile.TemporaryDirectory(prefix="mpi", ignore_cleanup_errors=True)
        # Killed ranks leave their shared memory behind.
        places = ("orte_tmpdir_base", "btl_vader_backing_directory")
        self.process = subprocess.Popen(
            command_line([*arguments, "--threads", 1], ranks),
            cwd=throng.folder,
            env=environment(**{f"OMPI_MCA_{place}": self.session.name for place in places}),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.process.poll() is None:
            send(signal.SIGKILL, [*self.rank_ids(), self.process.pid])
            self.process.communicate()
        self.session.cleanup()

    def rank_ids(self):
        if self.ranks == 1:
            return [self.process.pid] if self.process.poll() is None else []
        try:
            tasks = Path(f"/proc/{self.process.pid}/task").iterdir()
            return [int(id) for task in tasks for id in (task / "children").read_text().split()]
        except OSError:
            return []

    def wait_until(self, happened):
        """False if the run ends first. It looks often enough to catch a file being written."""
        deadline = time.monotonic() + TIMEOUT
        while not happened():
            if self.process.poll() is not None:
                return False
            assert time.monotonic() < deadline
            time.sleep(0.0002)
        return True

    def wait_for_steps(self):
        """Until it shows its first progress, or ends."""
        for line in self.process.stdout:
            if " simulated, " in line:
                return

    def end(self):
        out, errors = self.process.communicate(timeout=TIMEOUT)
        return Result(self.process.returncode, out, errors)


def send(number, ids):
    for id in ids:
        with contextlib.suppress(ProcessLookupError):
            os.kill(id, number)

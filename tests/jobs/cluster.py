"""A real one-node Slurm, by tools/with-slurm.sh. Its commands have to run in its namespaces."""

import json
import re
import subprocess
import sys
import time

from harness import BINARY, ROOT, environment

PATIENCE = 600  # s; only there to turn a hang into a failure
RELAY = """
import json, subprocess, sys
for line in sys.stdin:
    words, folder = json.loads(line)
    done = subprocess.run(words, cwd=folder, input="", capture_output=True, text=True)
    print(json.dumps([done.returncode, done.stdout, done.stderr]), flush=True)
"""


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


class Cluster:
    def __init__(self):
        self.relay = subprocess.Popen(
            [ROOT / "tools/with-slurm.sh", sys.executable, "-c", RELAY],
            env=environment(THRONG=str(BINARY)),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def close(self):
        self.relay.communicate(timeout=PATIENCE)
        assert self.relay.returncode == 0

    def __call__(self, *words, folder="/"):
        print(json.dumps([list(map(str, words)), str(folder)]), file=self.relay.stdin, flush=True)
        status, out, errors = json.loads(self.relay.stdout.readline())
        assert status == 0, errors
        return out

    def submit(self, folder, options, script, *arguments):
        words = ["sbatch", "--parsable", *options, ROOT / "jobs" / script, *arguments]
        return Submitted(self, self(*words, folder=folder).strip(), folder)


class Submitted:
    def __init__(self, cluster, name, folder):
        self.cluster, self.name, self.folder = cluster, name, folder

    def task(self, number):
        return Submitted(self.cluster, f"{self.name}_{number}", self.folder)

    def field(self, name):
        return re.search(rf"\b{name}=(\S*)", self.cluster("scontrol", "show", "job", self.name))[1]

    @property
    def log(self):
        path = self.folder / f"slurm-{self.name}.out"
        return path.read_text() if path.exists() else ""

    def ranks(self):
        """The ids, within the cluster, of this job's processes of Throng."""
        rows = self.cluster("ps", "-eo", "pid=,comm=").splitlines()
        mark = f"SLURM_JOB_ID={self.field('JobId')}"
        ids = [row.split()[0] for row in rows if row.split()[1].startswith("throng")]
        return [n for n in ids if mark in self.cluster("cat", f"/proc/{n}/environ").split("\0")]

    def signal_ranks(self, name, ranks):
        self.cluster("bash", "-c", f'kill -{name} "$@"', "kill", *ranks)

    def end(self):
        """Waits for it, and returns its state, its status and the number of its restarts."""
        until(lambda: not self.cluster("squeue", "-h", "-j", self.name) or time.sleep(0.5))
        return self.field("JobState"), self.field("ExitCode"), int(self.field("Restarts"))

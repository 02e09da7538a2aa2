"""Starts a job script as Slurm would, among stand-ins for the commands that it calls."""

import shutil
from pathlib import Path

from harness import ROOT, environment, execute

# Each logs its arguments. Throng's then does what the test has put into ACT.
STAND_INS = {
    "squeue": """case $* in
        *%o) echo "$SUBMITTED with /its/arguments.sbatch" ;;
        *%L) echo "$LEFT" ;;
        *%T) echo "$STATE" ;;
    esac""",
    "scontrol": 'exit "${SCONTROL_STATUS-0}"',
    "mpirun": 'exec "${@:5}"',
    "srun": 'exec "${@:4}"',
    "throng": 'eval "$ACT"',
    "throng-scaling": 'eval "$ACT"',
}


class Job:
    def __init__(self, folder: Path, script, *arguments, **variables):
        """The scripts lie as in an installation, whose path has a space."""
        self.folder = folder / "my work"
        self.prefix = folder / "my programs"
        self.log = folder / "calls"
        self.spooled = folder / "slurm_script"
        self.arguments, self.restarts = list(map(str, arguments)), 0
        self.folder.mkdir()
        jobs = shutil.copytree(ROOT / "jobs", self.prefix / "share/throng/jobs")
        shutil.copy(jobs / script, self.spooled)
        for name, body in STAND_INS.items():
            path = (self.prefix if "throng" in name else folder) / "bin" / name
            path.parent.mkdir(exist_ok=True)
            log = f"printf '%s\\t' {name} \"$@\" >>'{self.log}'; echo >>'{self.log}'"
            path.write_text(f"#!/bin/bash\n{log}\n{body}\n")
            path.chmod(0o755)
        own = {k: v for k, v in environment().items() if not k.startswith(("THRONG", "SLURM"))}
        self.variables = own | {
            "PATH": f"{folder / 'bin'}:{own['PATH']}",
            "SUBMITTED": str(jobs / script),
            "SLURM_JOB_ID": "7",
            "LEFT": "UNLIMITED",
            "STATE": "RUNNING",
            **variables,
        }

    def start(self, act="", **variables):
        """The job's next start."""
        self.log.write_text("")
        count = {"SLURM_RESTART_COUNT": str(self.restarts)} if self.restarts else {}
        self.restarts += 1
        return execute(
            ["bash", str(self.spooled), *self.arguments],
            env=self.variables | count | {"ACT": act} | variables,
            cwd=self.folder,
        )

    def calls(self, name):
        """The arguments of each call of a stand-in, in the last start."""
        lines = (line.split("\t")[:-1] for line in self.log.read_text().splitlines())
        return [words[1:] for words in lines if words[0] == name]

    @property
    def is_requeued(self):
        return self.calls("scontrol") == [["requeue", "7"]]

"""The scripts in jobs/ on a real Slurm: however a job is broken off, the result is the same."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from cluster import Cluster, until
from harness import BINARY, ROOT, Result, Throng, read_csv

pytestmark = [
    pytest.mark.slow,
    pytest.mark.long,
    pytest.mark.skipif(os.geteuid() != 0, reason="Slurm's daemons need root"),
]

# Some seconds of work also on a fast CPU, with many checkpoints, so that a test can step in.
HALL = {
    "floors": [{"walkable": {"box": [0, 0, 60, 40]}}],
    "exits": [{"line": [[0, 19], [0, 21]]}, {"line": [[60, 19], [60, 21]]}],
    "groups": [{"area": {"box": [2, 2, 58, 38]}, "count": 5000}],
    "output": {"fps": 0.5},
}
RUN = ["run", "my hall.yaml", "-o", "my out", "--checkpoint-every", 0.25]
ONCE_AGAIN = ("COMPLETED", "0:0", 1)


@pytest.fixture(scope="module")
def slurm():
    cluster = Cluster()
    yield cluster
    cluster.close()


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    return Throng(tmp_path_factory.mktemp("unbroken")).run(HALL, timeout=600).expect(0)


@pytest.fixture
def folder(tmp_path):
    work = tmp_path / "my work"
    work.mkdir()
    Throng(work).write(HALL, "my hall.yaml")
    return work


def under_way(slurm, folder, *options):
    """A job on two ranks, past its second checkpoint."""
    job = slurm.submit(folder, ["--ntasks=2", *options], "cpu.sbatch", *RUN)
    until((folder / "my out/checkpoint-before.throng").exists)
    return job


def assert_resumed_to(unbroken, job):
    result = Result(0, "", "", job.folder / "my out")
    assert "'resume'" in job.log
    assert result.summary["ranks"] == 2
    assert result.summary["state_hash"] == unbroken.summary["state_hash"]
    assert (result.people, result.flows) == (unbroken.people, unbroken.flows)
    assert result.trajectory.tobytes() == unbroken.trajectory.tobytes()
    assert not list(job.folder.glob("*.notes"))


def test_slurm_listens_on_loopback_and_leaves_nothing():
    cluster = Cluster()
    sockets = cluster("ss", "--no-header", "--listening", "--numeric", "--tcp").splitlines()
    assert sorted(row.split()[3] for row in sockets) == ["127.0.0.1:6817", "127.0.0.1:6818"]
    assert [link["ifname"] for link in json.loads(cluster("ip", "-json", "link"))] == ["lo"]
    state = Path(cluster("printenv", "SLURM_CONF").strip()).parent
    namespace = cluster("stat", "--dereference", "--format=%i", "/proc/self/ns/pid").strip()
    listing = ["ps", "-eo", "pidns="]
    assert namespace in subprocess.check_output(listing, text=True).split()
    cluster.close()
    assert namespace not in subprocess.check_output(listing, text=True).split()
    assert not state.exists()


@pytest.mark.parametrize("launcher", ["", "srun --mpi=pmix"], ids=["mpirun", "srun"])
def test_a_signal_by_hand(slurm, folder, unbroken, launcher):
    job = under_way(slurm, folder, f"--export=ALL,THRONG_LAUNCHER={launcher}")
    slurm("scancel", "--batch", "--signal=USR1", job.name)
    assert job.end() == ONCE_AGAIN, job.log
    assert "requeueing after status 4" in job.log
    assert_resumed_to(unbroken, job)


def test_slurms_own_warning_at_each_start(slurm, folder, unbroken):
    """With 3 minutes it comes after 30 to 60 s, for which the ranks are held."""
    job = under_way(slurm, folder, "--time=3")
    for start in 1, 2:
        ranks = job.ranks()
        job.signal_ranks("STOP", ranks)
        until(lambda count=start: job.log.count("warned") == count)
        job.signal_ranks("CONT", ranks)
        until(lambda count=start: job.log.count("'resume'") == count)
        stamp = (folder / "my out/checkpoint.throng").stat().st_mtime_ns
        until(lambda old=stamp: max(stamps(folder / "my out")) > old)
    assert job.end() == ("COMPLETED", "0:0", 2), job.log
    assert job.log.count("requeueing after status 4") == 2
    assert_resumed_to(unbroken, job)


def stamps(directory):
    try:
        return [0, *(path.stat().st_mtime_ns for path in directory.glob("*.throng"))]
    except FileNotFoundError:  # it has just been renamed
        return [0]


def test_the_wall_time_where_no_warning_comes(slurm, folder, unbroken):
    job = under_way(slurm, folder, "--time=1", "--signal=B:CONT@1")
    ranks = job.ranks()
    job.signal_ranks("STOP", ranks)
    time.sleep(31)
    job.signal_ranks("CONT", ranks)
    assert job.end()[:2] == ONCE_AGAIN[:2], job.log
    assert "requeueing after status 4" in job.log
    assert "warned" not in job.log
    assert_resumed_to(unbroken, job)


def test_a_node_that_fails(slurm, folder, unbroken):
    job = under_way(slurm, folder)
    slurm("scontrol", "update", "NodeName=localhost", "State=DOWN", "Reason=test")
    until(lambda: job.field("JobState") == "PENDING")
    slurm("scontrol", "update", "NodeName=localhost", "State=RESUME")
    assert job.end() == ONCE_AGAIN, job.log
    assert_resumed_to(unbroken, job)


def test_preemption(slurm, folder, unbroken):
    job = under_way(slurm, folder)
    slurm("sbatch", "--partition=urgent", "--ntasks=8", "--wrap=true", folder=folder)
    assert job.end() == ONCE_AGAIN, job.log
    assert_resumed_to(unbroken, job)


def test_a_rank_that_is_killed(slurm, folder, unbroken):
    job = under_way(slurm, folder)
    job.signal_ranks("KILL", job.ranks()[-1:])
    assert job.end() == ONCE_AGAIN, job.log
    assert_resumed_to(unbroken, job)


def test_a_cancelled_job_stays_so_until_it_is_resumed_by_hand(slurm, folder, unbroken):
    job = under_way(slurm, folder)
    slurm("scancel", job.name)
    assert job.end()[::2] == ("CANCELLED", 0)
    (folder / f"throng-{job.name}.notes").unlink()
    job = slurm.submit(folder, ["--ntasks=2"], "cpu.sbatch", "resume", "my out")
    assert job.end() == ("COMPLETED", "0:0", 0), job.log
    assert_resumed_to(unbroken, job)


def test_the_gpu_script_where_there_is_no_gpu(slurm, folder):
    hidden = "--export=ALL,THRONG_LAUNCHER=env CUDA_VISIBLE_DEVICES= mpirun"
    job = slurm.submit(folder, [hidden], "gpu.sbatch", *RUN)
    assert job.end() == ("FAILED", "2:0", 0), job.log
    assert "--backend cuda" in job.log


def test_the_gpu_script_on_the_stand_in_for_cuda(slurm, folder):
    stand_in = BINARY.parent / "tests/throng-standin"
    if not stand_in.exists():
        pytest.skip("THRONG is in no build with the tests")
    few = ["--set", "groups.group-1.count=50"]
    job = slurm.submit(folder, [f"--export=ALL,THRONG={stand_in}"], "gpu.sbatch", *RUN, *few)
    assert job.end() == ("COMPLETED", "0:0", 0), job.log
    summary = Result(0, "", "", folder / "my out").summary
    on_the_cpu = Throng(folder).run(HALL, *few).expect(0).summary
    assert (summary["backend"], summary["state_hash"]) == ("cuda", on_the_cpu["state_hash"])


def test_a_study_whose_last_task_is_requeued(slurm, folder, unbroken):
    Throng(folder).write({"scenario": "my hall.yaml", "seeds": [2, 1]}, "my study.yaml")
    array = slurm.submit(folder, ["--array=0-1"], "study.sbatch", "my study.yaml", "-o", "my out")
    until((folder / "my out/base/seed-1/checkpoint.throng").exists)
    slurm("scancel", "--batch", "--signal=USR1", array.task(1).name)
    assert array.task(1).end() == ONCE_AGAIN, array.task(1).log
    assert array.task(0).end() == ("COMPLETED", "0:0", 0), array.task(0).log
    hashes = {row["seed"]: row["state_hash"] for row in read_csv(folder / "my out/runs.csv")}
    assert hashes.keys() == {"1", "2"}
    assert hashes["1"] == unbroken.summary["state_hash"]


def test_a_sweep_that_is_requeued_keeps_its_rows(slurm, folder):
    command = folder / "throng-scaling"  # of this tree, whatever is installed
    command.write_text(
        f"#!{sys.executable}\nimport sys\nsys.path.insert(0, {str(ROOT / 'tools')!r})\n"
        "from throng_tools.scaling.command import main\nsys.exit(main())\n"
    )
    command.chmod(0o755)
    flags = ["--model", "orca", "rvo", "--people", 2000, "--people-per-rank", 500, "--force"]
    options = ["--ntasks=2", f"--export=ALL,THRONG_SCALING={command}"]
    job = slurm.submit(folder, options, "scaling.sbatch", "-o", "my out", *flags)
    table = folder / "my out/bench.csv"
    first = until(lambda: table.exists() and read_csv(table))
    slurm("scancel", "--batch", "--signal=USR1", job.name)
    assert job.end() == ONCE_AGAIN, job.log
    rows = read_csv(table)
    assert rows[0] == first[0]
    assert {(row["model"], row["ranks"], row["people"]) for row in rows} == {
        (model, ranks, people)
        for model in ("orca", "rvo")
        for ranks, people in (("1", "2000"), ("2", "2000"), ("1", "500"), ("2", "1000"))
    }
    assert (folder / "my out/strong.png").exists()

"""What the scripts in jobs/ decide, with stand-ins for Slurm, MPI and Throng."""

import json
import random
import shlex

import pytest

from harness import BINARY, Throng, room
from stand_ins import Job

RUN = ["run", "my hall.yaml", "-o", "my out"]
OURS = ["--threads", "1", "--backend", "cpu"]
CHECKPOINT = "mkdir -p 'my out'; echo $RANDOM >new; mv new 'my out/checkpoint.throng'"
WARN = "kill -USR1 $PPID; while :; do sleep 0.01; done"


def test_a_stopped_run_is_requeued_and_resumed_with_the_flags_that_still_apply(tmp_path):
    flags = ["--set", "name=-o x", "--checkpoint-every", "5m", "--force", "--set=seed=2"]
    flags += ["--rebalance=off"]
    job = Job(tmp_path, "cpu.sbatch", *RUN, *flags, SLURM_NTASKS="6", SLURM_CPUS_PER_TASK="3")
    ours = ["--threads", "3", "--backend", "cpu"]
    job.start(f"{CHECKPOINT}; exit 4").expect(4)
    assert job.calls("mpirun")[0][2:4] == ["-n", "6"]
    assert job.calls("throng") == [["run", *ours, *RUN[1:], *flags]]
    assert job.is_requeued
    job.start().expect(0)
    kept = ["--checkpoint-every", "5m", "--rebalance=off"]
    assert job.calls("throng") == [["resume", *ours, *kept, "--", "my out"]]
    assert not job.is_requeued
    assert [path.name for path in job.folder.iterdir()] == ["my out"]


@pytest.mark.parametrize(("status", "requeued"), [(4, True), (0, False)])
def test_the_warning_reaches_the_launcher_whose_status_then_counts(tmp_path, status, requeued):
    job = Job(tmp_path, "cpu.sbatch", *RUN)
    job.start(f"trap 'sleep 0.05; exit {status}' USR1; {WARN}").expect(status)
    assert job.is_requeued == requeued


def test_a_warning_that_kills_is_no_crash(tmp_path):
    job = Job(tmp_path, "cpu.sbatch", *RUN, THRONG_MAX_CRASHES="1")
    job.start(WARN).expect(138)
    assert job.is_requeued


@pytest.mark.parametrize("status", [0, 2, 3])
def test_an_answer_of_throngs_is_final(tmp_path, status):
    job = Job(tmp_path, "cpu.sbatch", *RUN)
    job.start(f"{CHECKPOINT}; exit {status}").expect(status)
    assert not job.is_requeued


def test_the_wall_time_is_what_the_job_has_left(tmp_path):
    job = Job(tmp_path, "cpu.sbatch", "resume", "out")
    cases = {"0:00": 1, "0:09": 5, "1:00": 31, "1:01": 31, "08:09": 459, "1-00:00:00": 86370}
    draw = random.Random(1).randrange
    for days, hours, minutes, seconds in [(draw(400), *map(draw, (24, 60, 60))) for _ in range(5)]:
        text = f"{days}-{hours:02}:{minutes:02}:{seconds:02}"
        cases[text] = 86400 * days + 3600 * hours + 60 * minutes + seconds - 30
    for left, seconds in {**cases, "3:59:58": 14368, "NOT_SET": None, "": None}.items():
        job.start(LEFT=left).expect(0)
        limit = ["--wall-time", str(seconds)] if seconds else []
        assert job.calls("throng") == [["resume", *OURS[:2], *limit, *OURS[2:], "out"]]


def cut_off(job, act=":"):
    """As when a node fails: the script has no say."""
    job.start(f"{act}; kill -KILL $PPID").expect(-9)


def test_a_job_that_was_cut_off_replaces_only_what_it_wrote(tmp_path):
    job = Job(tmp_path, "cpu.sbatch", *RUN)
    cut_off(job, "mkdir 'my out'; touch 'my out/people.csv'")
    assert "--force" not in job.calls("throng")[0]
    cut_off(job, CHECKPOINT)
    assert job.calls("throng") == [["run", *OURS[:2], "--force", *OURS[2:], *RUN[1:]]]
    job.start().expect(0)
    assert job.calls("throng")[0][0] == "resume"


@pytest.mark.parametrize("name", ["summary.json", "checkpoint.throng"])
def test_an_earlier_run_is_neither_resumed_nor_replaced(tmp_path, name):
    job = Job(tmp_path, "cpu.sbatch", *RUN)
    (job.folder / "my out").mkdir()
    (job.folder / "my out" / name).write_text("another run's")
    cut_off(job)
    cut_off(job, CHECKPOINT)
    assert job.calls("throng") == [["run", *OURS, *RUN[1:]]]
    job.start().expect(0)
    assert job.calls("throng")[0][0] == "resume"


def test_restarts_have_a_limit_whoever_asks_for_them(tmp_path):
    job = Job(tmp_path, "cpu.sbatch", *RUN, THRONG_MAX_RESTARTS="2")
    for requeued in True, True, False:
        result = job.start(f"{CHECKPOINT}; exit 4").expect(4)
        assert job.is_requeued == requeued
    assert "resume 'my out'" in result.stderr
    job.start().expect(1)
    assert job.calls("throng") == job.calls("scontrol") == []


def test_the_third_crash_is_the_last(tmp_path):
    job = Job(tmp_path, "cpu.sbatch", *RUN)
    for status, requeued in (137, True), (4, True), (1, True), (139, False):
        job.start(f"exit {status}").expect(status)
        assert job.is_requeued == requeued


@pytest.mark.parametrize("status", [1, 143])
def test_a_job_that_slurm_is_ending_is_left_to_it(tmp_path, status):
    job = Job(tmp_path, "cpu.sbatch", *RUN)
    job.start(f"{CHECKPOINT}; exit {status}", STATE="COMPLETING").expect(status)
    assert not job.is_requeued
    result = job.start("exit 4", SCONTROL_STATUS="1").expect(4)
    assert job.calls("throng")[0][0] == "resume"
    assert "Slurm refused" in result.stderr


def test_the_gpu_script_insists_on_a_gpu_with_any_launcher(tmp_path):
    job = Job(tmp_path, "gpu.sbatch", *RUN, THRONG_LAUNCHER="srun --mpi=pmix", SLURM_NTASKS="4")
    job.start().expect(0)
    assert job.calls("srun")[0][:3] == ["--mpi=pmix", "-n", "4"]
    assert job.calls("throng") == [["run", *OURS[:3], "cuda", *RUN[1:]]]


def array(task, first, last, count):
    names = ("JOB_ID", "TASK_ID", "TASK_MIN", "TASK_MAX", "TASK_COUNT")
    values = (7, task, first, last, count)
    return {f"SLURM_ARRAY_{name}": str(value) for name, value in zip(names, values, strict=True)}


def test_a_task_of_an_array_does_its_part_and_requeues_only_itself(tmp_path):
    job = Job(tmp_path, "study.sbatch", "a b.yaml", "-o", "out")
    for task, part in ((0, 0, 2, 3), "1/3"), ((12, 1, 12, 12), "12/12"):
        job.start("exit 4", **array(*task)).expect(4)
        assert job.calls("throng") == [["study", *OURS[:2], "--part", part, *job.arguments]]
        assert job.calls("scontrol") == [["requeue", f"7_{task[0]}"]]
    assert "without gaps" in job.start(**array(3, 3, 7, 2)).expect(2).stderr


def test_a_sweep_covers_the_job_and_starts_afresh_only_once(tmp_path):
    job = Job(tmp_path, "scaling.sbatch", "--force", "-o", "a b", "--steps", 9, SLURM_NTASKS="12")
    job.start(f"mkdir 'a b'; touch 'a b/bench.csv'; {WARN}").expect(138)
    assert job.is_requeued
    (first,) = job.calls("throng-scaling")
    assert first[first.index("--ranks") + 1 :][:6] == ["1", "2", "4", "8", "12", "--threads"]
    launcher = shlex.split(first[first.index("--launcher") + 1])
    assert launcher == ["mpirun", "--bind-to", "none", "-n", "{ranks}"]
    assert first[-3:] == ["--force", "--steps", "9"]
    job.start().expect(0)
    assert job.calls("throng-scaling") == [[word for word in first if word != "--force"]]


@pytest.mark.parametrize(
    ("arguments", "variables", "message"),
    [
        (RUN[1:], {}, "'run SCENARIO -o DIR"),
        ([], {}, "'run SCENARIO -o DIR"),
        (RUN[:3], {}, "add '-o DIR'"),
        ([*RUN, "--stop-at=60"], {}, "without this script"),
        (RUN, {"THRONG": "/absent/throng"}, "cannot find /absent/throng"),
        (RUN, {"THRONG_MAX_RESTARTS": "many"}, "whole number"),
        (RUN, {"THRONG_LAUNCHER": "absent -x"}, "cannot find absent"),
    ],
)
def test_a_slip_is_refused(tmp_path, arguments, variables, message):
    job = Job(tmp_path, "cpu.sbatch", *arguments, **variables)
    assert message in job.start().expect(2).stderr
    assert job.calls("throng") == job.calls("scontrol") == []


def test_a_relative_path_of_the_script_is_from_where_it_was_submitted(tmp_path):
    job = Job(tmp_path, "cpu.sbatch", *RUN, SUBMITTED="./throng/jobs/cpu.sbatch")
    job.start(SLURM_SUBMIT_DIR=str(job.prefix / "share")).expect(0)
    assert job.calls("throng") == [["run", *OURS, *RUN[1:]]]


def test_a_copy_of_a_script_is_told_where_the_rest_is(tmp_path):
    job = Job(tmp_path, "cpu.sbatch", *RUN, SUBMITTED="/elsewhere/mine.sbatch")
    assert "/elsewhere/throng-job.sh" in job.start().expect(1).stderr
    job.start(THRONG_JOBS=str(job.prefix / "share/throng/jobs")).expect(0)
    assert job.calls("throng") == [["run", *OURS, *RUN[1:]]]


def test_throng_takes_the_flags_that_the_script_gives(tmp_path):
    """No start-up is over in a millisecond, so the first start stops at its first checkpoint."""
    unbroken = Throng(tmp_path).run(room()).expect(0)
    scenario = tmp_path / "scenario.yaml"
    job = Job(tmp_path, "cpu.sbatch", "run", scenario, *RUN[2:], THRONG=str(BINARY), LEFT="9:00")
    job.arguments += ["--wall-time", "0.001"]
    job.start().expect(4)
    del job.arguments[-2:]
    job.start().expect(0)
    assert job.calls("mpirun")[0][5] == "resume"
    summary = json.loads((job.folder / "my out/summary.json").read_text())
    assert summary["state_hash"] == unbroken.summary["state_hash"]

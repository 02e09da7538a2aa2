"""Each command does its plainest job once. tools/check.sh runs these."""

import json

from harness import read_csv, room
from sketching import Sketch


def test_check(throng):
    assert "20 people" in throng.check(room(), "--plot", "plan.svg").expect(0).stdout
    assert "</svg>" in (throng.folder / "plan.svg").read_text()
    assert "did you mean 'seed'" in throng.check(room(sede=1)).expect(2).message


def test_run_resume_and_report(throng):
    directory = throng.run(room(), "--stop-at", 3, ranks=2).expect(4).directory
    summary = throng.resume(directory).expect(0).summary
    assert (summary["evacuated"], summary["resumes"]) == (20, 1)
    (directory / "report.html").unlink()
    throng.command("report", directory).expect(0)
    assert summary["state_hash"] in (directory / "report.html").read_text()


def test_study(throng):
    study = throng.write({"scenario": throng.write(room()).name, "seeds": 2}, "study.yaml")
    throng.command("study", study, "-o", "out", "--threads", 1).expect(0)
    figures = json.loads((throng.folder / "out" / "study.json").read_text())
    assert [variant["runs"] for variant in figures["variants"]] == [2]


def test_bench(throng):
    flags = ["--people", 500, "--steps", 3, "--threads", 1, "--csv", "bench.csv"]
    throng.command("bench", *flags).expect(0)
    (row,) = read_csv(throng.folder / "bench.csv")
    assert (row["people"], row["steps"]) == ("500", "3")


def test_sketch(throng):
    page = Sketch(throng.write(room()))
    try:
        assert b"<canvas" in page.ask("")
        eastward, _ = page.route_at(8, 3)
        assert eastward > 0
    finally:
        page.end()

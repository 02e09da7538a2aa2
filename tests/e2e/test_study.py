"""`throng study`: its statistics against SciPy's, and every way to split, stop and go on."""

import json
import shutil
import subprocess
import time

import numpy as np
import pytest
from scipy import stats

from browser import Report, chromium, number
from harness import TIMEOUT, Throng, command_line, environment, read_csv, room

SHUT = "=Tor <b>4</b> zu"
VARIANTS = [{"name": "open"}, {"name": SHUT, "set": {"exits.east.shut": 0}}]
FOLDERS = ["open", "tor-b-4-b-zu"]


def prepare(throng, **changes):
    scenario = room(12)
    scenario["exits"].append({"name": "west", "line": [[0, 2], [0, 2.8]]})
    scenario["groups"][0]["area"] = "area.wkt"
    throng.write("POLYGON ((5 0, 10 0, 10 6, 5 6, 5 0))", "area.wkt")
    throng.write(scenario, "room.yaml")
    throng.write({"scenario": "room.yaml", "seeds": 4, "variants": VARIANTS, **changes}, "s.yaml")


def study(throng, *flags, directory="out", **how):
    return throng.command("study", "s.yaml", "-o", directory, "--threads", 1, *flags, **how)


def digest(directory):
    return json.loads((directory / "study.json").read_text())


def times_of(variant):
    return np.array([run["evacuation_time"] for run in variant["results"]])


def interval(item):
    return pytest.approx([item["value"], item["low"], item["high"]], abs=1e-4)


def stamps(directory):
    return {path: path.stat().st_mtime_ns for path in directory.glob("*/*/summary.json")}


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    """The study in one go, on one rank."""
    throng = Throng(tmp_path_factory.mktemp("study"))
    prepare(throng)
    result = study(throng).expect(0)
    result.directory = throng.folder / "out"
    return result


def assert_same_study(directory, whole):
    for name in "study.json", "runs.csv":
        assert (directory / name).read_text() == (whole.directory / name).read_text()


def test_a_run_of_a_study_is_the_run_by_itself(throng, whole):
    prepare(throng)
    alone = throng.run(throng.folder / "room.yaml", settings={"seed": 3, "exits.east.shut": 0})
    rows = read_csv(whole.directory / "runs.csv")
    assert [(row["variant"], row["seed"]) for row in rows] == [
        (name, str(seed)) for name in ("open", f"'{SHUT}") for seed in (1, 2, 3, 4)
    ]
    assert rows[6]["state_hash"] == alone.summary["state_hash"]
    assert times_of(digest(whole.directory)["variants"][1])[2] == alone.summary["evacuation_time"]
    trajectories = sorted(whole.directory.glob("*/*/trajectory.h5"))
    assert trajectories == [whole.directory / name / "seed-1/trajectory.h5" for name in FOLDERS]


def test_few_runs_give_normal_intervals_and_ask_for_more(whole):
    first, second = digest(whole.directory)["variants"]
    times = times_of(second)
    mean, error = times.mean(), stats.sem(times)
    assert [mean, *stats.t.interval(0.95, 3, mean, error)] == interval(second["mean"])
    assert second["sd"] == pytest.approx(times.std(ddof=1), abs=1e-5)
    assert second["median"] == pytest.approx(np.median(times), abs=1e-5)
    low, high = mean + error * np.array(stats.nct.interval(0.95, 3, 2 * stats.norm.ppf(0.95)))
    assert [times.max(), min(low, times.max()), high] == interval(second["p95"])
    paired = stats.ttest_rel(times, times_of(first)).confidence_interval()
    assert [(times - times_of(first)).mean(), *paired] == interval(second["difference"])
    assert (second["enough_runs"], second["runs_needed"]) == (False, 72)
    assert "More runs are needed for the 95th percentile: --seeds 72" in whole.stdout
    assert (second["scenario"], second["settings"]) == ("room.yaml", ["exits.east.shut=0"])
    assert second["mean_exit_counts"] == {"east": 0, "west": 12}


@pytest.mark.slow
def test_many_runs_bound_the_percentile_by_ranks(throng):
    prepare(throng, variants=VARIANTS[:1], precision=0.5, trajectories="none")
    for count in 71, 72, 130:
        study(throng, "--seeds", count).expect(0)
        (variant,) = digest(throng.folder / "out")["variants"]
        assert (variant["p95"]["method"] == "ranks") == variant["enough_runs"] == (count >= 72)
        times = times_of(variant)
        ends = stats.quantile_test(times, p=0.95).confidence_interval()
        assert np.isnan(ends.high) == (count < 72)
        if count >= 72:
            assert [np.quantile(times, 0.95, method="inverted_cdf"), *ends] == interval(
                variant["p95"]
            )
    prepare(throng, variants=VARIANTS[:1], precision=0.001, trajectories="none")
    assert "0 runs to do" in study(throng, "--seeds", 130).expect(0).stdout
    (variant,) = digest(throng.folder / "out")["variants"]
    assert (variant["enough_runs"], variant["runs_needed"] > 130) == (False, True)


@pytest.mark.parametrize(("ranks", "each"), [(3, 1), (4, 2)])
def test_teams_of_ranks_give_the_same_study(throng, whole, ranks, each):
    prepare(throng)
    study(throng, "--ranks-per-run", each, ranks=ranks).expect(0)
    assert_same_study(throng.folder / "out", whole)
    assert {json.loads(path.read_text())["ranks"] for path in stamps(throng.folder / "out")} == {
        each
    }


def start(throng, *flags):
    command = command_line(["study", "s.yaml", "-o", "out", "--threads", 1, *flags])
    variables = environment()
    return subprocess.Popen(command, cwd=throng.folder, env=variables, stdout=subprocess.DEVNULL)


def test_parts_of_an_array_add_up_to_the_study(throng, whole):
    prepare(throng)
    assert "5 runs are missing" in study(throng, "--part", "2/3").expect(0).stdout
    parts = [start(throng, "--part", f"{part}/3") for part in (1, 3)]
    assert [part.wait(TIMEOUT) for part in parts] == [0, 0]
    assert_same_study(throng.folder / "out", whole)


def test_a_killed_study_goes_on_where_it_stopped(throng, whole):
    prepare(throng)
    out = throng.folder / "out"
    deadline = time.monotonic() + TIMEOUT
    with start(throng, "--seeds", 1000) as process:
        while len(stamps(out)) < 3 and time.monotonic() < deadline:
            time.sleep(0.002)
        process.kill()
    (out / "open/seed-2/summary.json").unlink(missing_ok=True)  # as if broken off at its very end
    done = stamps(out)
    assert len(done) >= 2
    study(throng).expect(0)
    assert stamps(out).items() >= done.items()
    assert_same_study(out, whole)


def test_runs_of_a_changed_scenario_are_never_mixed_in(throng, whole):
    out = shutil.copytree(whole.directory, throng.folder / "out")
    before = stamps(out)
    prepare(throng, variants=[VARIANTS[0], {"name": SHUT, "set": {"exits.east.shut": [0, 9]}}])
    assert f"variant '{SHUT}' from before" in study(throng).expect(2).message
    assert stamps(out) == before
    assert "4 runs to do" in study(throng, "--force").expect(0).stdout
    kept = {path.parts[-3] for path, stamp in stamps(out).items() if before[path] == stamp}
    assert kept == {"open"}
    throng.write("POLYGON ((6 0, 10 0, 10 6, 6 6, 6 0))", "area.wkt")
    assert "variant 'open' from before" in study(throng).expect(2).message


@pytest.mark.parametrize(
    "change",
    [lambda text: text[:200], lambda text: text.replace('"version": 1', '"version": 999', 1)],
    ids=["cut short", "a newer format"],
)
def test_a_run_whose_summary_cannot_be_read_is_replaced_only_by_force(throng, whole, change):
    out = shutil.copytree(whole.directory, throng.folder / "out")
    summary = out / "open/seed-2/summary.json"
    summary.write_text(change(summary.read_text()))
    before = stamps(out)
    prepare(throng)
    assert "variant 'open'" in study(throng).expect(2).message
    assert stamps(out) == before
    assert "1 runs to do" in study(throng, "--force").expect(0).stdout
    assert_same_study(out, whole)


def test_a_study_is_named_after_its_file_as_a_scenario_is(throng):
    throng.write(room(1), "room.yaml")
    throng.write({"scenario": "room.yaml", "seeds": 1}, "doors-1.5m.yaml")
    throng.command("study", "doors-1.5m.yaml", "-o", "out", "--threads", 1).expect(0)
    assert digest(throng.folder / "out")["name"] == "doors-1.5m"


def test_figures_never_outlive_their_runs(throng, whole):
    out = shutil.copytree(whole.directory, throng.folder / "out")
    prepare(throng, set={"exits.west.shut": 0})  # with which the second variant cannot start
    study(throng, "--force").expect(2)
    assert digest(out)["missing_runs"] == 8
    shutil.copy(whole.directory / "study.json", out)
    throng.run(room(), "--force", directory=out / digest(out)["variants"][0]["shown_run"]).expect(0)
    assert "call 'throng study' again" in throng.command("report", out).expect(2).message


def test_runs_that_reach_the_limit_are_not_averaged_away(throng, whole):
    limit = float(np.median(times_of(digest(whole.directory)["variants"][1])))
    prepare(throng, set={"time.limit": limit})
    assert "2 reached the time limit" in study(throng, ranks=2).expect(3).stdout
    first, second = digest(throng.folder / "out")["variants"]
    assert (first["runs_at_limit"], second["runs_at_limit"]) == (0, 2)
    for field in "mean", "p95", "difference":
        assert second[field]["value"] is None
    assert (second["enough_runs"], second["runs_needed"]) == (False, None)


def test_values_reach_the_scenario_as_they_are_written(throng):
    name = 'a "b": \\ [c], #d'
    delay = {"uniform": [0, 2.5]}
    prepare(
        throng,
        seeds=[2**62],
        variants=[{"name": "é/..", "set": {"name": name, "groups.crowd.delay": delay}}],
    )
    study(throng, "--set", "groups.crowd.count=2").expect(0)
    scenario = json.loads((throng.folder / f"out/é/seed-{2**62}/summary.json").read_text())[
        "scenario"
    ]
    assert (scenario["name"], scenario["seed"]) == (name, 2**62)
    assert scenario["groups"][0]["delay"]["uniform"] == [0, 2.5]
    assert scenario["groups"][0]["count"] == 2


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"seed": 3}, "did you mean 'seeds'"),
        ({"seeds": 0}, "from 1 to 100000"),
        ({"seeds": [1, 2, 1]}, "seed 1 is listed twice"),
        ({"set": {"seed": 2}}, "use 'seeds'"),
        ({"variants": [{"name": "a b"}, {"name": "A-B"}]}, "share the folder 'a-b'"),
        ({"variants": [{"set": {}}]}, "'name' is missing"),
        ({"variants": [{"name": "a"}, {"name": "b", "set": {"exits.eats.shut": 0}}]}, "'east'?"),
        ({"scenario": "absent.yaml"}, "absent.yaml"),
        (room(), "this is a scenario"),
    ],
)
def test_a_slip_is_refused_before_any_run(throng, changes, message):
    prepare(throng, **changes)
    result = study(throng).expect(2)
    assert message in result.message
    assert "s.yaml:" in result.message
    assert not (throng.folder / "out").exists()


def test_a_variant_that_cannot_start_stops_every_rank(throng):
    prepare(
        throng,
        seeds=50,
        variants=[
            VARIANTS[0],
            {
                "name": "walled",
                "set": {"floors.ground.obstacles": [{"box": [4, 0, 4.2, 6]}], "exits.east.shut": 0},
            },
        ],
    )
    assert "variant 'walled'" in study(throng, ranks=2).expect(2).message
    assert len(stamps(throng.folder / "out")) == 1


def test_a_study_and_a_run_keep_out_of_each_others_directory(throng, whole):
    prepare(throng)
    shutil.copytree(whole.directory, throng.folder / "study")
    assert "holds a study" in throng.run(room(), "--force", directory="study").expect(2).message
    assert "single run" in study(throng, directory="study/open/seed-1").expect(2).message
    throng.write("mine", "runs.csv")
    assert "did not write" in study(throng, "--force", directory=".").expect(2).message


@pytest.mark.slow
def test_the_report_compares_the_variants(throng, whole):
    out = shutil.copytree(whole.directory, throng.folder / "moved")
    (out / "report.html").unlink()
    throng.command("report", out).expect(0)
    assert (out / "report.html").read_bytes() == (whole.directory / "report.html").read_bytes()
    variants = digest(out)["variants"]
    with chromium() as browser:
        report = Report(browser, out)
        longer = variants[1]["difference"]["value"]
        assert f"“{SHUT}” takes {longer:.1f} s longer than “open”" in report.text(".headline")
        assert "more are needed, 72 in all" in report.text(".cards")
        for variant in variants:
            row = report.table("variants")[variant["name"]]
            for title, key in {"Mean": "mean", "95th percentile": "p95"}.items():
                shown = [number(word) for word in row[title].split() if word != "to"]
                assert shown == pytest.approx(interval(variant[key]).expected, abs=0.051)
        assert number(report.table("exits")["west"][SHUT]) == 12
        assert report.page.locator("#maps figure").count() == 2
        link = report.page.locator("#maps h3 a").last.get_attribute("href")
        assert (out / link).samefile(out / variants[1]["shown_run"] / "report.html")

"""The search for locks, and the part of it that runs with every test."""

import json
import subprocess

import pytest
import yaml

from throng_tools.locks import command, search
from throng_tools.locks.sites import MODELS, ROUTINGS, random_site


def test_a_seed_gives_one_site():
    assert random_site(7) == random_site(7) != random_site(8)


def test_the_sites_have_every_model_routing_and_hazard():
    sites = [random_site(seed) for seed in range(100)]
    settings = {(site["model"]["name"], site["routing"]) for site in sites[:20]}
    assert len(settings) == len(MODELS) * len(ROUTINGS)
    text = json.dumps(sites)
    for word in "escalator", "one_way", "shut", "max_flow", "delay", "positions", "until", "wait":
        assert f'"{word}"' in text


def test_no_site_locks(program, capsys):
    assert command.main(["--sites", "80", "--jobs", "1", "--throng", str(program)]) == 0
    assert capsys.readouterr().out == "0 of 80 sites locked.\n"


@pytest.mark.parametrize(
    "seed",
    [
        pytest.param(1356, id="a passage behind a thin wall"),
        pytest.param(3531, id="pressed against an escalator's foot"),
        pytest.param(3839, id="a doorway of 0.6 m"),
    ],
)
def test_a_site_with_a_rare_hazard_empties(program, seed):
    assert command.main(["--first", str(seed), "--sites", "1", "--throng", str(program)]) == 0


def test_a_lock_is_reported_with_its_seed(program, capsys, monkeypatch):
    def cut_short(seed):
        return random_site(seed) | ({"time": {"limit": 1}} if seed == 41 else {})

    monkeypatch.setattr(search, "random_site", cut_short)
    assert command.main(["--first", "40", "--sites", "2", "--throng", str(program)]) == 1
    lock, total = capsys.readouterr().out.splitlines()
    assert lock.startswith("Seed 41 (lookahead, ")
    assert total == "1 of 2 sites locked."


def test_a_shown_site_runs_as_it_did_in_the_search(program, capsys, tmp_path):
    assert command.main(["--show", "0"]) == 0
    text = capsys.readouterr().out
    assert yaml.safe_load(text) == random_site(0)
    (tmp_path / "site.yaml").write_text(text)
    subprocess.run([program, "run", "site.yaml", "-o", "out"], cwd=tmp_path, check=True)
    summary = json.loads((tmp_path / "out/summary.json").read_text())
    (outcome,) = search.run_sites(program, [0])
    assert summary["evacuation_time"] == pytest.approx(outcome.time, abs=0.01)


def test_a_program_that_fails_is_no_lock(capsys):
    with pytest.raises(SystemExit, match="2"):
        command.main(["--sites", "1", "--throng", "/bin/false"])
    assert "sites 0 to 0 ended with status 1" in capsys.readouterr().err

"""The completions, by pressing Tab in each shell."""

from contextlib import closing

import pytest
from interface import models
from terminal import Terminal

# What is typed, and the file that it must become. Each begins unlike the others.
AWKWARD = {
    "pl": "plain.yaml",
    "tw": "two words.yaml",
    r"a\ b": "a b c.yml",
    "it": "it's (1) & more.yaml",
    "do": 'dollar $HOME "quoted" `id`.yaml',
    "st": "star*[1];.yaml",
    "Sü": "Südtribüne.yaml",
    "ga": "gate=4:shut.yaml",
    r"my\ plans/h": "my plans/hall.yaml",
}


@pytest.fixture(params=["bash", "zsh", "fish"])
def terminal(request, tmp_path):
    folder = tmp_path / "work"
    (folder / "my plans").mkdir(parents=True)
    for name in [*AWKWARD.values(), "my plain file.txt"]:
        (folder / name).touch()
    with closing(Terminal(request.param, tmp_path, folder)) as terminal:
        yield terminal


def test_commands(terminal):
    for word in "run", "check", "resume", "bench", "--help", "--version":
        assert terminal.complete(word[:-1]) == [word]


def test_a_command_gets_the_flags_that_it_takes_and_no_others(terminal):
    taken = {
        "run": {"--force", "--set", "--stop-at"},
        "check": {"--plot", "--set"},
        "resume": {"--stop-at"},
        "report": set(),
        "bench": {"--set", "--warm-up"},
    }
    for command, flags in taken.items():
        for flag in "--force", "--help", "--plot", "--set", "--stop-at", "--warm-up":
            # Tab puts a space or an equals sign after a flag that it knows.
            words = terminal.complete(f"{command} plain.yaml {flag}", then="X")[2:]
            knows = words in ([flag, "X"], [f"{flag}=X"])
            assert knows == (flag in flags | {"--help"}), (command, words)


def test_values(terminal):
    assert terminal.complete("run plain.yaml --backend cu")[-1] == "cuda"
    assert terminal.complete("run plain.yaml --backend=cp")[-1] == "--backend=cpu"
    assert terminal.complete("run plain.yaml -o my")[-1].rstrip("/") == "my plans"
    assert terminal.complete("report my")[-1].rstrip("/") == "my plans"
    assert terminal.complete("run --threads pl")[-1] == "pl"
    assert terminal.complete("run --force -o out --set seed=3 pl")[-1] == "plain.yaml"
    assert terminal.complete("check --plot pl")[-1] == "plain.yaml"
    model = max(models(), key=len)
    assert terminal.complete(f"bench --model {model[:-1]}")[-1] == model


def test_keys_to_set_and_their_choices(terminal):
    model = max(models(), key=len)
    for typed, completed in {
        "--set see": "seed=X",
        "--set time.l": "time.limit=X",
        "--set=time.l": "--set=time.limit=X",
        "--set grou": "groups.X",
        "--set groups.fans.cou": "groups.fans.count=X",
        "--set measure.lines.gate.fl": "measure.lines.gate.floor=X",
        "--set routing=sh": "routing=shortest X",
        "--set=routing=sh": "--set=routing=shortest X",
        f"--set model.name={model[:-1]}": f"model.name={model} X",
        f"--set groups.fans.model={model[:-1]}": f"groups.fans.model={model} X",
    }.items():
        words = terminal.complete(f"check plain.yaml {typed}", then="X")[2:]
        assert " ".join(words).removeprefix("--set ") == completed


def test_awkward_file_names_arrive_whole(terminal):
    for typed, name in AWKWARD.items():
        assert terminal.complete(f"run {typed}") == ["run", name]

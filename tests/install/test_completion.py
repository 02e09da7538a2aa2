"""The completions, by pressing Tab in each shell."""

import json
from contextlib import closing
from functools import cache

import pytest
from interface import PACKAGING, commands, flags
from terminal import Terminal

from harness import command_line, execute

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


@cache
def takes(command, flag):
    """Whether the program gets past the flag, to miss its value or the file."""
    message = execute(command_line([command, flag])).expect(2).message
    return "needs a value" in message or "is missing" in message


def test_commands(terminal):
    for word in [*commands(), "--help", "--version"]:
        assert terminal.complete(word[:-1]) == [word]


def test_each_command_gets_the_flags_that_it_takes_and_no_others(terminal):
    long_flags = {flag for flag in flags() if flag.startswith("--")} - {"--help", "--version"}
    for flag in sorted(long_flags):
        assert any(takes(command, flag) for command in commands()), flag
        for command in commands():
            # Tab puts a space or an equals sign after a flag that it knows.
            words = terminal.complete(f"{command} plain.yaml {flag}", then="X")[2:]
            knows = words in ([flag, "X"], [f"{flag}=X"])
            assert knows == takes(command, flag), (command, words)


def test_values(terminal):
    assert terminal.complete("run plain.yaml --backend cu")[-1] == "cuda"
    assert terminal.complete("run plain.yaml --backend=cp")[-1] == "--backend=cpu"
    assert terminal.complete("run plain.yaml -o my")[-1].rstrip("/") == "my plans"
    assert terminal.complete("report my")[-1].rstrip("/") == "my plans"
    assert terminal.complete("run --threads pl")[-1] == "pl"
    assert terminal.complete("run --force -o out --set seed=3 pl")[-1] == "plain.yaml"


def test_keys_to_set_are_the_schemas(terminal):
    schema = json.loads((PACKAGING / "scenario.schema.json").read_bytes())
    for typed in "se", "ro", "model.n", "model.c", "time.l", "time.s", "output.f":
        setting = terminal.complete(f"check plain.yaml --set {typed}")[-1]
        assert setting.endswith("=")
        node = schema
        for key in setting[:-1].split("."):
            node = node["properties"][key]


def test_awkward_file_names_arrive_whole(terminal):
    for typed, name in AWKWARD.items():
        assert terminal.complete(f"run {typed}") == ["run", name]

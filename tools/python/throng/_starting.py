"""Makes a Handle from the arguments of Simulation."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal, Protocol, TypedDict

from throng import _arguments
from throng._handle import Handle
from throng._library import call, ffi, lib, to_c
from throng.errors import ScenarioError

FilePath = str | os.PathLike[str]


class Communicator(Protocol):
    """What Throng needs of mpi4py's."""

    def py2f(self) -> int: ...
    def Get_size(self) -> int: ...  # noqa: N802


class Options(TypedDict, total=False):
    """How a run is computed. None of these changes a result."""

    comm: Communicator | None  # the ranks that share it; by default this process works alone
    threads: int  # for each rank; by default its share of the cores
    backend: Literal["auto", "cpu", "cuda"]
    rebalance: Literal["auto", "off"] | int  # as for --rebalance
    checkpoint_interval: float  # s of wall clock; the default is 600
    trajectory_memory: int  # bytes of trajectory that a run without `output` may keep


_CHOICES = {
    "backend": {
        "auto": lib.THRONG_BACKEND_AUTO,
        "cpu": lib.THRONG_BACKEND_CPU,
        "cuda": lib.THRONG_BACKEND_CUDA,
    },
    "rebalance": {"auto": lib.THRONG_REBALANCE_AUTO, "off": lib.THRONG_REBALANCE_OFF},
}


def _join(options: Any, comm: Any) -> None:
    """One rank needs no MPI, so it may be of any."""
    if not (hasattr(comm, "py2f") and comm):
        raise ScenarioError(
            f"'comm' must be a communicator of mpi4py that is not null, not {comm!r}"
        )
    options.uses_mpi = comm.Get_size() > 1
    options.communicator = comm.py2f()


def _options_of(given: Mapping[str, Any]) -> Any:
    options = ffi.new("ThrongOptions *", lib.throng_default_options())
    for name, value in given.items():
        if name not in Options.__annotations__:
            raise TypeError(f"Simulation got an unexpected keyword argument {name!r}")
        if name == "comm" and value is not None:
            _join(options, value)
        elif value is not None:
            try:
                setattr(options, name, _CHOICES[name][value] if isinstance(value, str) else value)
            except (KeyError, TypeError, OverflowError):
                raise ScenarioError(f"{name!r} cannot be {value!r}") from None
    return options


def create(
    scenario: FilePath | Mapping[str, Any],
    settings: Mapping[str, Any],
    output: FilePath | None,
    force: bool,
    replay: FilePath | None,
    given: Options,
) -> Handle:
    if not isinstance(scenario, str | os.PathLike | Mapping) or not isinstance(settings, Mapping):
        raise ScenarioError("a scenario is a path or a dict, and 'set' is a dict")
    is_dict = isinstance(scenario, Mapping)
    where = to_c(_arguments.scenario_text(scenario) if is_dict else scenario, "the scenario")  # type: ignore[arg-type]
    texts = [to_c(_arguments.setting(*item), "a setting") for item in settings.items()]
    listed = ffi.new("char *[]", texts)
    source = {"text" if is_dict else "path": where, "settings": listed, "setting_count": len(texts)}
    options = _options_of(given)
    paths = to_c(output, "'output'"), to_c(replay, "'replay'")
    options.output, options.replay = paths
    options.force = bool(force)
    pointer = call(lib.throng_create, ffi.new("ThrongScenario *", source), options)
    return Handle(pointer, options.uses_mpi)


def resume(directory: Path, given: Options) -> Handle:
    options = _options_of(given)
    path = to_c(directory, "the directory")
    options.output = path
    return Handle(call(lib.throng_resume, ffi.NULL, options), options.uses_mpi)


def absolute(directory: FilePath) -> Path:
    """A run keeps its directory if the process moves to another."""
    to_c(directory, "the directory")
    if not os.fspath(directory):
        raise ScenarioError("the directory's name is empty")
    return Path(directory).absolute()

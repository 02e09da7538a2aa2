"""The experiments in JuPedSim, with the people of a run of Throng, measured by the same code."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely
from scipy.spatial import KDTree
from shapely.geometry.base import BaseGeometry

from throng_tools.calibration import measuring
from throng_tools.calibration.manifest import Experiment
from throng_tools.calibration.report import number
from throng_tools.calibration.simulation import FRAME_RATE, Figure, prepare, read_site, run_once
from throng_tools.validation.measures import Walks
from throng_tools.validation.prediction import can_run, experiments_of, subject_of
from throng_tools.validation.trial import Finding, Trial

RADIUS = 0.15  # m; it refuses a body that touches a wall, as Throng's of 0.16 m may
EXIT_DEPTH = 0.2  # m, since its exits are areas


@dataclass(frozen=True)
class Scene:
    floor: BaseGeometry
    exits: dict[str, Any]
    people: pd.DataFrame  # time, x, y, speed, radius and exit
    duration: float  # s


def _people(results: Path, scenario: dict[str, Any], exits: dict[str, Any]) -> pd.DataFrame:
    """Each takes the nearest of their group's exits."""
    walks = measuring.simulated_walks(results)
    people = walks.data.sort_values("frame").groupby("id").first()
    people = people.join(pd.read_csv(results / "people.csv", index_col="id")[["group", "speed"]])
    groups = scenario.get("groups", []) + scenario.get("sources", [])
    allowed = {group["name"]: group.get("exits", list(exits)) for group in groups}
    people["exit"] = [
        min(allowed[group], key=lambda name: exits[name].distance(place))
        for group, place in zip(people.group, shapely.points(people.x, people.y), strict=True)
    ]
    people["time"], people["radius"] = people.frame / walks.frame_rate, RADIUS
    first = people.loc[people.frame == 0, ["x", "y"]]
    if len(first) > 1:
        room = KDTree(first).query(first, 2)[0][:, 1] / 2 - 0.001
        people.loc[first.index, "radius"] = np.minimum(room, RADIUS)
    return people.sort_values("time")


def _scene(trial: Trial, experiment: Experiment) -> Scene | None:
    """None where there are stairs, which JuPedSim lacks."""
    with run_once(trial.program, experiment, {"output.fps": FRAME_RATE}) as results:
        scenario = json.loads((results / "summary.json").read_bytes())["scenario"]
        if scenario.get("stairs"):
            return None
        floor, exits = read_site(results)
        return Scene(floor, exits, _people(results, scenario, exits), scenario["time"]["limit"])


def _simulate(scene: Scene) -> tuple[Walks, np.ndarray]:
    """The walks, and when those who left did so. Someone whose place is taken waits for it."""
    import jupedsim

    simulation = jupedsim.Simulation(model=jupedsim.CollisionFreeSpeedModel(), geometry=scene.floor)
    ways = {}
    for name, line in scene.exits.items():
        stage = simulation.add_exit_stage(line.buffer(EXIT_DEPTH, cap_style="flat") & scene.floor)
        journey = simulation.add_journey(jupedsim.JourneyDescription([stage]))
        ways[name] = {"stage_id": stage, "journey_id": journey}

    def enters(person: Any) -> bool:
        keys = {"desired_speed": person.speed, "radius": person.radius, **ways[person.exit]}
        try:
            simulation.add_agent(
                jupedsim.CollisionFreeSpeedModelAgentParameters(
                    position=(person.x, person.y), **keys
                )
            )
        except RuntimeError:
            return False
        return True

    waiting, rows = list(scene.people.itertuples()), []
    for frame in range(round(scene.duration * FRAME_RATE)):
        waiting = [p for p in waiting if p.time > frame / FRAME_RATE or not enters(p)]
        rows += [(agent.id, frame, *agent.position) for agent in simulation.agents()]
        simulation.iterate(round(1 / (FRAME_RATE * simulation.delta_time())))
    data = pd.DataFrame(rows, columns=["id", "frame", "x", "y"])
    last = data.groupby("id").frame.max().to_numpy()
    return Walks(data, FRAME_RATE), last[last < frame] / FRAME_RATE


def _figures(experiment: Experiment, scene: Scene) -> Iterator[Figure]:
    """A flow at an exit is that of everyone, since those experiments have only one."""
    walks, exit_times = _simulate(scene)
    for measure in experiment.measures:
        values = (
            measuring.measure_walks([measure], walks)
            if measuring.needs_trajectory(measure)
            else [measuring.flow_between(exit_times, measure.between)]
        )
        yield Figure(experiment, measure, np.array(values))


def jupedsim_figures(trial: Trial) -> Iterator[Finding]:
    """Nothing is required of them. There are none where JuPedSim is not installed."""
    for listed in experiments_of(trial) if find_spec("jupedsim") else ():
        if not can_run(trial, listed):
            continue
        experiment = prepare(trial.program, listed, trial.folder)
        scene = _scene(trial, experiment)
        for figure in _figures(experiment, scene) if scene else ():
            found = number(figure, figure.value) + ("" if figure.passed else ", outside")
            yield Finding(subject_of(figure), "", found, None)

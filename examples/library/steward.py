"""A steward holds a gate while the platform beyond it is too full. What does that cost?"""

from pathlib import Path

import throng

SCENARIO = Path(__file__).with_name("platform.yaml")
HOLD_ABOVE, OPEN_BELOW = 1.5, 1.0  # people per m²
STEPS_BETWEEN_LOOKS = 5


def evacuate(with_steward: bool) -> throng.Result:
    with throng.Simulation(SCENARIO) as sim:
        gate, platform = sim.doors["gate"], sim.areas["platform"]
        while with_steward and not sim.has_ended:
            if platform.density > HOLD_ABOVE and not gate.is_shut:
                gate.hold()
            elif platform.density < OPEN_BELOW and gate.is_shut:
                gate.open()
            sim.step(STEPS_BETWEEN_LOOKS)
        return sim.run()


def main() -> None:
    print(f"{'':12}{'time (s)':>10}{'peak on the platform (per m²)':>32}{'holds':>8}")
    for name, with_steward in ("no steward", False), ("steward", True):
        result = evacuate(with_steward)
        time, peak = result.summary["evacuation_time"], result.areas["density"].max()
        holds = sum(change["change"] == "hold" for change in result.changes)
        print(f"{name:12}{time:10.0f}{peak:32.1f}{holds:8}")


if __name__ == "__main__":
    main()

"""What each change does to the crowd."""

import numpy as np
import pytest

import throng
from harness import room


def two_exits(people=120, **changes):
    """Everyone is nearer to the west."""
    exits = [
        {"name": "west", "line": [[0, 4], [0, 6]]},
        {"name": "east", "line": [[24, 4], [24, 6]]},
    ]
    groups = [{"name": "crowd", "area": {"box": [1, 1, 9, 9]}, "count": people}]
    floors = [{"name": "ground", "walkable": {"box": [0, 0, 24, 10]}}]
    return {"floors": floors, "exits": exits, "groups": groups, **changes}


@pytest.mark.parametrize("routing", ["shortest", "congestion", "potential"])
def test_shutting_an_exit_is_what_its_timetable_would_do(program, routing):
    with throng.Simulation(two_exits(routing=routing)) as sim:
        sim.step(50)
        sim.exits["west"].shut()
        result = sim.run()
    timetabled = program.run(two_exits(routing=routing), settings={"exits.west.shut": 5}).expect(0)
    assert result.summary["state_hash"] == timetabled.summary["state_hash"]
    assert result.people.query("exit == 'west'")["exit_time"].max() <= 5
    assert result.changes == [{"time": 5, "change": "shut", "exit": "west"}]


def test_holding_and_capping_are_what_the_scenario_would_do(program):
    with throng.Simulation(two_exits()) as sim:
        west = sim.exits["west"]
        west.cap(1.5)
        sim.step(50)
        west.hold()
        sim.step(200)
        assert (west.is_shut, west.max_flow, sim.exits["east"].count) == (True, 1.5, 0)
        west.open()
        result = sim.run()
    settings = {"exits.west.shut": [5, 25], "exits.west.max_flow": 1.5}
    assert (
        result.summary["state_hash"]
        == program.run(two_exits(), settings=settings).summary["state_hash"]
    )


def test_a_cap_holds_from_when_it_is_set_until_it_is_lifted():
    with throng.Simulation(two_exits(200)) as sim:
        west, passed = sim.exits["west"], []
        for cap in None, 0.5, None:
            west.cap(cap)
            before = west.count
            sim.step(200)
            passed.append(west.count - before)
    assert passed[1] == pytest.approx(10, abs=2)
    assert min(passed[0], passed[2]) > 30


def test_people_go_back_to_their_own_exit_when_it_opens_again():
    with throng.Simulation(two_exits(10), set={"groups.crowd.exits": ["east"]}) as sim:
        sim.exits["east"].shut()
        sim.step(3)
        assert (sim.people.vx < 0).all()
        sim.exits["east"].open()
        assert set(sim.run().people["exit"]) == {"east"}


def test_an_exit_that_the_scenario_shuts_can_be_opened():
    with throng.Simulation(two_exits(10), set={"exits.west.shut": 0}) as sim:
        assert sim.exits["west"].is_shut
        sim.exits["west"].open()
        assert set(sim.run().people["exit"]) == {"west"}


def test_a_link_and_a_door_turn_people_to_the_other():
    scenario = {
        "floors": [
            {"name": "up", "walkable": {"box": [0, 0, 6, 8]}},
            {
                "name": "down",
                "walkable": {"box": [6, 0, 16, 8]},
                "obstacles": [{"box": [11, 2, 11.2, 6]}],
            },
        ],
        "links": [
            {"name": name, "between": ["up", "down"], "line": [[6, y], [6, y + 1.5]]}
            for name, y in (("s", 0.5), ("n", 6))
        ],
        "doors": [
            {"name": name, "floor": "down", "line": [[11.1, y], [11.1, y + 2]]}
            for name, y in (("south", 0), ("north", 6))
        ],
        "exits": [{"floor": "down", "line": [[16, 0], [16, 2]]}],
        "groups": [{"floor": "up", "area": {"box": [0, 0, 3, 3]}, "count": 12}],
    }
    with throng.Simulation(scenario) as sim:
        sim.links["s"].shut()
        sim.doors["south"].shut()
        sim.run()
        assert [item.count for item in (*sim.links.values(), *sim.doors.values())] == [0, 12, 0, 12]


@pytest.mark.parametrize("group", ["crowd", "staff"])
def test_added_people_are_in_every_result(group):
    scenario = two_exits(5)
    scenario["groups"][0]["area"] = {"box": [1, 4, 3, 6]}  # out of their way
    scenario["groups"].append(
        {"name": "staff", "area": {"box": [1, 1, 2, 2]}, "count": 0, "exits": "east"}
    )
    with throng.Simulation(scenario) as sim:
        sim.step(10)
        ids = sim.add_people([[10, 2], [10, 8]], group=group, speed=[1, 2])
        assert ids.tolist() == sim.people.id[-2:].tolist() == [6, 7]
        result = sim.run()
    added = result.people.tail(2)
    assert added["group"].tolist() == [group] * 2
    assert set(added["exit"]) == {"west" if group == "crowd" else "east"}
    assert added["start_time"].tolist() == [1, 1]
    walking = (added["exit_time"] - 1) * added["speed"] / added["distance"]
    assert walking.between(1, 1.2).all()
    assert (
        result.summary["people"]
        == sum(g["evacuated"] for g in result.summary["groups"].values())
        == 7
    )
    assert result.trajectory().data.query("id == 7")["frame"].min() == 3
    assert result.inside["evacuated"].is_monotonic_increasing


def test_those_who_are_sent_elsewhere_go_there_and_the_others_do_not():
    with throng.Simulation(
        two_exits(60, routing="congestion"), set={"groups.crowd.exits": "west"}
    ) as sim:
        sim.step(10)
        to_east, to_desk = np.split(sim.people.id[sim.people.x > 5][:16], [12])
        sim.send(to_east, "east")
        sim.send(to_desk, goal=(15, 9), goal_radius=1)
        people = sim.run().people.set_index("id")
    assert set(people.loc[to_east, "exit"]) == {"east"}
    assert np.hypot(people.loc[to_desk, "x"] - 15, people.loc[to_desk, "y"] - 9).max() < 1.001
    assert people["exit"].value_counts().to_dict() == {"west": 44, "east": 12, "goal": 4}
    assert set(people["group"]) == {"crowd"}


@pytest.mark.parametrize("speed", [0.4, 3])
def test_someone_walks_at_the_speed_that_they_are_given(speed):
    scenario = two_exits(groups=[{"positions": [[1, 5]], "exits": "east", "speed": 1}])
    with throng.Simulation(scenario) as sim:
        sim.set_speed(1, speed)
        sim.step(50)
        assert sim.people.vx[0] == pytest.approx(speed, rel=0.02)


def test_guidance_that_is_set_at_the_start_is_the_scenarios(program):
    guides = [{"stroke": [[2, 8], [22, 8]], "width": 6, "strength": 0.9}]
    with throng.Simulation(two_exits(20)) as sim:
        sim.set_guidance(guides)
        guided = sim.run().summary
    assert guided["state_hash"] == program.run(two_exits(20, guidance=guides)).summary["state_hash"]
    assert guided["exits"]["east"]["count"] > 0


def test_a_mover_goes_where_it_is_sent():
    with throng.Simulation(two_exits(movers=[{"name": "cart", "path": [20, 2]}])) as sim:
        sim.movers["cart"].move((12, 6), duration=4)
        sim.step(10)
        assert sim.movers["cart"].position == pytest.approx((18, 3))


def test_variants_branch_from_one_state_in_any_order():
    with throng.Simulation(two_exits()) as sim:
        sim.step(30)
        early = sim.save()
        sim.exits["west"].shut()
        sim.step(30)
        late = sim.save()
        shut = sim.run()
        sim.restore(early)
        assert (sim.time, sim.exits["west"].is_shut, len(sim.people)) == (3, False, sim.inside)
        untouched = sim.run()
        sim.restore(late)
        assert sim.run().people.equals(shut.people)
    assert untouched.people.equals(throng.Simulation(two_exits()).run().people)
    assert (len(shut.changes), untouched.changes) == (1, [])


def test_a_directory_cannot_go_forward_to_a_state_of_another_past(tmp_path):
    with throng.Simulation(two_exits(), output=tmp_path) as sim:
        early = sim.save()
        sim.step(60)
        late = sim.save()
        sim.restore(early)
        with pytest.raises(throng.ScenarioError, match="do not reach back"):
            sim.restore(late)
        assert sim.run().people.equals(throng.Simulation(two_exits()).run().people)


def test_a_users_file_with_the_logs_name_is_kept(program, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/changes.jsonl").write_text("mine")
    with throng.Simulation(room(), output=tmp_path / "out") as sim:
        with pytest.raises(throng.ScenarioError, match="did not write the file"):
            sim.exits["east"].hold()
        assert sim.run().changes == []
    program.run(room(), "--force", directory="out").expect(0)
    assert (tmp_path / "out/changes.jsonl").read_text() == "mine"


SHUT = '{"time": 2, "change": "shut", "exit": "west"}'


def test_a_typed_log_needs_no_header_and_may_come_from_windows(program):
    (program.folder / "typed.jsonl").write_bytes(f"\ufeff{SHUT}\r\n\r\n".encode())
    expected = program.run(two_exits(), settings={"exits.west.shut": 2}).summary["state_hash"]
    assert program.run(two_exits(), "--replay", "typed.jsonl").summary["state_hash"] == expected


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (SHUT.replace("west", "wset"), "no exit named 'wset'; did you mean 'west'?"),
        (SHUT.replace("exit", "exits"), "no key 'exits'; did you mean 'exit'?"),
        (SHUT.replace("shut", "close"), "'change' must be open, shut"),
        (SHUT.replace("2", "1"), "put them in order"),
        (SHUT.replace("2", '"2"'), "'time' must be a number"),
        (SHUT[:-1], "one JSON object"),
        ('{"throng_changes": 2}', "another format"),
    ],
)
def test_a_wrong_log_is_refused_before_the_run(program, line, words):
    (program.folder / "log.jsonl").write_text(f"{SHUT}\n{line}\n")
    result = program.run(two_exits(), "--replay", "log.jsonl").expect(2)
    assert result.message.startswith("throng: log.jsonl:2: ")
    assert words in result.message
    assert not result.directory.exists()


def test_an_empty_log_is_refused_but_that_of_an_unsteered_run_is_not(program):
    (program.folder / "empty.jsonl").write_text("\n")
    assert "is empty" in program.run(two_exits(), "--replay", "empty.jsonl").expect(2).message
    with throng.Simulation(two_exits()) as sim:
        result = sim.run()
    result.write_changes(program.folder / "none.jsonl")
    replayed = program.run(two_exits(), "--replay", "none.jsonl").expect(0)
    assert replayed.summary["state_hash"] == result.summary["state_hash"]


def test_a_run_repeats_after_a_refusal_on_an_empty_site(program):
    with throng.Simulation(two_exits(1)) as sim:
        sim.step(1000)
        sim.step(50)
        with pytest.raises(throng.ScenarioError, match="off the floor"):
            sim.add_people([(99, 99)])
        result = sim.run()
    result.write_changes(program.folder / "log.jsonl")
    replayed = program.run(two_exits(1), "--replay", "log.jsonl").expect(0)
    assert replayed.summary["steps"] == result.summary["steps"]


def test_a_cap_may_be_written_with_its_time(program):
    with throng.Simulation(two_exits()) as sim:
        with pytest.raises(throng.ScenarioError, match="82/min"):
            sim.exits["west"].cap("90/m")
        sim.exits["west"].cap("90/min")
        assert sim.exits["west"].max_flow == 1.5
        result = sim.run()
    result.write_changes(program.folder / "log.jsonl")
    replayed = program.run(two_exits(), "--replay", "log.jsonl").expect(0)
    assert replayed.summary["state_hash"] == result.summary["state_hash"]

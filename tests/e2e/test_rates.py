"""Rates that are written with their time."""

import json

import pytest

from harness import room


def capped(throng, rate):
    return throng.run(room(), settings={"exits.east.max_flow": rate})


@pytest.mark.parametrize(
    "rate", ["0.5/s", "30/min", "1800/h", "1.8e3 / H", "30 per minute", "1800/hr", ".5/sec"]
)
def test_a_rate_is_its_number_for_each_second(throng, rate):
    summary, plain = capped(throng, rate).expect(0).summary, capped(throng, 0.5).summary
    assert summary["scenario"]["exits"][0]["max_flow"] == 0.5
    assert summary["state_hash"] == plain["state_hash"]
    assert summary["input_hash"] == plain["input_hash"]


def test_a_source_keeps_to_a_rate_that_no_decimal_holds(throng):
    source = {"name": "gate", "area": {"box": [1, 1, 3, 3]}, "rate": "20/min", "end": 60}
    result = throng.run(room(groups=[], sources=[source])).expect(0)
    starts = [float(person["start_time"]) for person in result.people]
    assert starts == pytest.approx(range(0, 60, 3), abs=1e-3)
    copy = throng.folder / "copy.yaml"
    copy.write_text(json.dumps(result.summary["scenario"]))
    assert throng.run(copy).summary["state_hash"] == result.summary["state_hash"]


@pytest.mark.parametrize(
    "rate", ["82/m", "82/m/min", "1,200/h", "/h", "660/", "660 h", "5/2", "1/day", "nan/h", "fast"]
)
def test_what_is_no_rate_is_refused_with_the_forms(throng, rate):
    message = capped(throng, rate).expect(2).message
    assert rate in message and "82/min" in message


def test_the_range_is_that_for_each_second(throng):
    assert "is 1.8/h, or 0.0005 people a second" in capped(throng, "1.8/h").expect(2).message

"""Small scenarios give the literal hashes in tests/pinned/hashes.txt, however they are run.

A change of results updates the hashes on purpose, and its commit says why. No other change may
touch them. The scenarios list their positions and draw only from uniform distributions, so the
hashes do not depend on the C library.
"""

import subprocess

import pytest

from harness import room
from pinned import FOLDER, PINS, hashes_of
from scenes import MODELS, slow

# Between them, these have every model and everything that a checkpoint stores.
BUSIEST = [
    pin for pin in PINS if pin.scenario != "hall.yaml" or "routing=congestion" in pin.settings
]


def is_costly(pin):
    """The building's routes are solved anew whenever a door shuts or opens."""
    return pin.scenario == "building.yaml"


def cases(pins, are_slow=lambda pin: False):
    marked = [slow(pin) if are_slow(pin) else pin for pin in pins]
    return pytest.mark.parametrize("pin", marked, ids=str)


@cases(PINS, is_costly)
def test_hashes_on_one_rank(throng, pin):
    assert hashes_of(pin.run(throng)) == pin.hashes


@cases(PINS, lambda pin: "model.name=lookahead" not in pin.settings)
def test_hashes_on_three_ranks(throng, pin):
    assert hashes_of(pin.run(throng, ranks=3)) == pin.hashes


@cases(pin for pin in BUSIEST if not is_costly(pin))
@pytest.mark.parametrize("simd", ["scalar", "vec4", "avx2"])
def test_hashes_at_each_vector_width(throng, pin, simd):
    """The other tests take the widest that the CPU has."""
    result = pin.run(throng, simd=simd, threads=2)
    if "this CPU has no" in result.stderr:
        pytest.skip(f"this CPU has no {simd}")
    assert hashes_of(result) == pin.hashes
    assert result.summary["simd"] == simd


@cases(BUSIEST, lambda pin: is_costly(pin) and "model.name=implicit" not in pin.settings)
def test_hashes_after_repartitioning_and_a_resume(throng, pin):
    # The partition follows timings, so a run may happen to move nobody.
    for interval in (7, 3, 1):
        stopped = pin.run(throng, "--rebalance", interval, "--stop-at", 4.5, ranks=3).expect(4)
        result = throng.resume(stopped.directory, "--rebalance", interval + 4, ranks=2)
        assert hashes_of(result) == pin.hashes
        if result.summary["balance"]["moved_people"] > 0:
            return
    pytest.fail("no run moved anyone to another rank")


def test_every_model_is_pinned_with_and_without_calibration(throng):
    models = throng.command("--help").expect(0).stdout.split("Models:")[1].split()
    assert sorted(models) == sorted(MODELS)
    pinned = {pin.settings for pin in PINS}
    for model in models:
        assert (f"model.name={model}",) in pinned
        assert (f"model.name={model}", "model.calibration=none") in pinned


@pytest.mark.slow  # the sanitizers' library would have to be loaded first
def test_hashes_do_not_depend_on_the_c_library(throng, monkeypatch):
    library = throng.folder / "skewed_libm.so"
    flags = ["-shared", "-fPIC", "-fno-builtin", "-o", library]
    subprocess.run(["cc", *flags, FOLDER / "skewed_libm.c"], check=True)
    placed_at_random = room(groups=[{"area": {"box": [1, 1, 6, 5]}, "count": 5, "speed": 1}])
    drawn_from_a_normal = room(groups=[{"positions": [[1, 1]]}])
    exact = [hashes_of(throng.run(each)) for each in (placed_at_random, drawn_from_a_normal)]
    monkeypatch.setenv("LD_PRELOAD", str(library))
    assert hashes_of(throng.run(placed_at_random)) != exact[0]
    assert hashes_of(throng.run(drawn_from_a_normal)) != exact[1]
    assert [str(pin) for pin in PINS if hashes_of(pin.run(throng)) != pin.hashes] == []

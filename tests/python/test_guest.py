"""The package in a process that has other things to do."""

import subprocess

from harness import ROOT

HALL = ROOT / "examples" / "hall.yaml"
ENDLESS = """
import throng
sim = throng.Simulation({
    "floors": [{"walkable": {"box": [0, 0, 100, 100]}}],
    "exits": [{"line": [[0, 0], [0, 1]], "shut": [0, 1e6]}],
    "groups": [{"area": {"box": [0, 0, 100, 100]}, "count": 3000}],
    "time": {"limit": 1e6}, "output": {"fps": 0},
})
"""


def test_ctrl_c_stops_a_run_which_can_then_go_on(python):
    source = f"""{ENDLESS}
import os, signal, threading
threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    sim.run()
except KeyboardInterrupt:
    before = sim.steps
    sim.step(2)
    print(before > 0, sim.steps - before)
"""
    assert python(source) == "True 2\n"


def test_another_thread_runs_during_a_call(python):
    """With so long an interval, Python itself would never let the other thread in."""
    source = f"""{ENDLESS}
import sys, threading
sys.setswitchinterval(1000)
go, seen = threading.Lock(), []
go.acquire()
threading.Thread(target=lambda: seen.append(go.acquire())).start()
go.release()
for _ in range(10000):
    if not seen:
        sim.step()
print(seen)
"""
    assert python(source) == "[True]\n"


def test_a_locale_with_decimal_commas_changes_no_result_and_stays(program, python, tmp_path):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de"], check=True)
    source = """
import locale, os, sys
os.environ["LOCPATH"] = "."
locale.setlocale(locale.LC_ALL, "de")
import throng
with throng.Simulation(sys.argv[1], output="out", threads=2) as sim:
    sim.exits["west"].cap(1.5)
    sim.run()
print(locale.str(0.5))
"""
    assert python(source, HALL) == "0,5\n"
    expected = program.run(HALL, "--replay", "out/changes.jsonl").expect(0).directory
    for name in ("people.csv", "changes.jsonl", "trajectory.h5", "maps.h5"):
        assert (tmp_path / "out" / name).read_bytes() == (expected / name).read_bytes()


def test_running_out_of_memory_is_an_exception_and_gives_the_memory_back(python):
    source = """
import resource, throng
def field(side):
    return {"floors": [{"walkable": {"box": [0, 0, side, side]}}],
            "exits": [{"line": [[0, 0], [0, 5]]}],
            "groups": [{"area": {"box": [0, 0, side, side]}, "density": 2}]}
pages = int(open("/proc/self/statm").read().split()[0])
resource.setrlimit(resource.RLIMIT_AS, (pages * resource.getpagesize() + 150_000_000,) * 2)
for _ in range(3):
    try:
        throng.Simulation(field(800), output="out")
    except MemoryError as error:
        print(isinstance(error, throng.Error), str(error)[:13])
print(throng.Simulation(field(300), output="out").inside)
"""
    assert python(source) == "True out of memory\n" * 3 + "180000\n"


def test_a_thousand_cycles_leak_nothing_once_the_caches_are_full(python):
    source = """
import ctypes, gc, os, throng
class Heap(ctypes.Structure):
    _fields_ = [(name, ctypes.c_size_t) for name in "a b c d mapped e f used g h".split()]
mallinfo = ctypes.CDLL(None).mallinfo2
mallinfo.restype = Heap
scenario = {"floors": [{"walkable": {"box": [0, 0, 2, 2]}}], "exits": [{"line": [[0, 0], [0, 2]]}],
            "groups": [{"positions": [[1, 1]]}], "grid": {"tile": 3}}
def held_after(cycles):
    for cycle in range(cycles):
        sim = throng.Simulation(scenario)
        sim.people.x, sim.save()
        if cycle % 10 == 0:
            sim.run()
        if cycle % 3 == 0:
            sim.close()
    del sim
    gc.collect()
    return mallinfo().used + mallinfo().mapped, len(os.listdir("/proc/self/fd"))
before, after = held_after(1000), held_after(1000)
print(after[0] - before[0], after[1] - before[1])
"""
    grown, descriptors = map(int, python(source).split())
    assert grown < 32 * 1000  # a leak of the smallest block in each cycle
    assert descriptors == 0


def test_two_communicators_each_run_a_seed(program, python):
    source = """
import sys, throng
from mpi4py import MPI
world = MPI.COMM_WORLD
seed = 1 + (world.rank > 0)
team = world.Split(seed)
with throng.Simulation(sys.argv[1], set={"seed": seed}, comm=team, output=f"o{seed}") as sim:
    hashes = world.gather(sim.run().summary["state_hash"])
if hashes:
    print(*hashes)
"""
    one, two = (program.run(HALL, settings={"seed": seed}).summary["state_hash"] for seed in (1, 2))
    assert python(source, HALL, ranks=3).split() == [one, two, two]

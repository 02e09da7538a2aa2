"""Whenever a run is killed, resuming it gives the result of an unbroken one."""

import random
import signal
import time

import pytest

from running import Running, send
from scenes import slow
from test_same_bits import assert_same, venue

# Checkpoints follow each other so closely that a good part of the time goes to them.
FLAGS = ["--checkpoint-every", 0.01, "--rebalance", 20]
SETTINGS = ["--set", "time.limit=25", "--set", "output.fps=5"]
# Besides at any time, kills are aimed at these files being written.
DRAFT = "checkpoint.throng.part"
ENDING = ["people.csv", "maps.h5", "summary.json"]


def kill_once(running, directory, chance, at_the_end):
    """Returns whether it hit a live run."""
    running.wait_for_steps()
    if at_the_end:
        running.wait_until((directory / chance.choice(ENDING)).exists)
    else:
        time.sleep(chance.uniform(0, 0.15))
        if chance.random() < 0.4:
            running.wait_until((directory / DRAFT).exists)
    ids = running.rank_ids()
    send(signal.SIGKILL, chance.sample(ids, 1) if ids and chance.random() < 0.5 else ids)
    status = running.end().status
    assert status in (3, -signal.SIGKILL, 128 + signal.SIGKILL)
    return status != 3


@pytest.mark.parametrize("kills", [4, slow(50)])
def test_sigkill_at_random_moments(throng, kills):
    scenario = venue(throng)
    reference = throng.run(scenario, *SETTINGS).expect(3)
    chance = random.Random(kills)
    hits = in_a_write = runs = 0
    while hits < kills or not in_a_write:
        runs += 1
        assert runs <= 5 * kills
        directory = throng.folder / f"killed{runs}"
        command = ["run", scenario, "-o", directory, *SETTINGS]
        for sitting in range(min(5, max(kills - hits, 1))):
            with Running(throng, *command, *FLAGS, ranks=chance.choice([1, 2, 3])) as running:
                hits += kill_once(running, directory, chance, at_the_end=sitting == 4)
            in_a_write += (directory / DRAFT).exists()
            command = ["resume", directory]
            if (directory / "summary.json").exists():
                break
        assert_same(throng.resume(directory, ranks=chance.choice([1, 2])), reference)

"""What holds for all of the Python tests."""

import os


def pytest_configure(config):
    """Gives each of xdist's workers a session of its own.

    A rank that waits yields its core. Linux shares the cores out by session, and within one, ranks
    that yield to a busy process can run thirty times slower.
    """
    if hasattr(config, "workerinput"):
        os.setsid()

"""A running `throng sketch`, and the requests that its page makes."""

import json
import subprocess
import time
import urllib.request
from urllib.parse import urlencode

import numpy as np

from harness import TIMEOUT, command_line, environment

OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))


class Sketch:
    def __init__(self, scenario):
        command = command_line(["sketch", scenario, "--threads", 1])
        self.process = subprocess.Popen(
            command, env=environment(), stdout=subprocess.PIPE, text=True
        )
        self.address = self.process.stdout.readline().split()[-1]
        self.origin = json.loads(self.ask("plan"))["origin"]

    def ask(self, name, body=None, **query):
        data = None if body is None else json.dumps(body).encode()
        with OPENER.open(f"{self.address}{name}?{urlencode(query)}", data, TIMEOUT) as reply:
            return reply.read()

    def numbers(self, name, **query):
        return np.frombuffer(self.ask(name, **query), np.float32)

    def field(self):
        lattice = {"x": -9.9, "y": -4.9, "pitch": 0.25, "columns": 80, "rows": 40}
        return self.numbers("field", floor=0, group=0, **lattice)

    def route_at(self, x, y):
        x, y = np.subtract((x, y), self.origin)
        return self.numbers("field", floor=0, group=0, x=x, y=y, pitch=1, columns=1, rows=1)[:2]

    def wait_until(self, seconds):
        deadline = time.monotonic() + TIMEOUT
        while (state := self.numbers("state"))[0] < seconds - 0.01:
            assert time.monotonic() < deadline
        return state

    def end(self):
        self.process.terminate()
        printed = self.process.communicate(timeout=TIMEOUT)[0]
        assert self.process.returncode == 0
        return printed

"""`throng sketch`, over HTTP and in a browser."""

import re
import socket
import urllib.error
import urllib.request
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect

from browser import chromium
from physics import points_of
from sketching import OPENER, Sketch
from test_guidance import NORTH_WAY, two_ways

NAME = "<img src=x onerror=alert(1)>"


@pytest.fixture
def sketch(throng):
    started = []

    def start(scenario):
        started.append(Sketch(throng.write(scenario, f"sketch{len(started)}.yaml")))
        return started[-1]

    yield start
    for one in started:
        if one.process.poll() is None:
            one.end()


def plain():
    return {key: value for key, value in two_ways().items() if key != "guidance"}


def refusal(request, *arguments, **more):
    with pytest.raises(urllib.error.HTTPError) as caught:
        request(*arguments, **more)
    with caught.value as reply:
        return reply.code, reply.read().decode()


def test_only_the_holder_of_the_address_is_served(sketch):
    page = sketch(plain())
    parts = urlsplit(page.address)
    wrong = f"{page.address[:-2]}x/"
    for address in f"http://{parts.netloc}/", f"http://{parts.netloc}/plan", f"{wrong}plan":
        assert refusal(OPENER.open, address)[0] == 403
    assert refusal(OPENER.open, f"{wrong}guidance", b"[]")[0] == 403
    renamed = urllib.request.Request(page.address, headers={"Host": "example.invalid"})
    assert refusal(OPENER.open, renamed)[0] == 403
    assert sketch(plain()).address[-33:] != page.address[-33:]
    sockets = [
        row.split() for row in Path(f"/proc/{page.process.pid}/net/tcp").read_text().splitlines()
    ]
    listening = [
        row[1] for row in sockets if row[1].endswith(f":{parts.port:04X}") and row[3] == "0A"
    ]
    assert listening == [f"0100007F:{parts.port:04X}"]


def test_bad_requests_change_nothing(sketch):
    page = sketch(two_ways(NORTH_WAY))
    before = page.field(), page.ask("guidance.yaml")
    status, message = refusal(page.ask, "guidance", [{**NORTH_WAY, "strength": 2}])
    assert status == 400
    assert "0.95" in message
    assert refusal(page.ask, "guidance", "x" * 5_000_000)[0] == 413
    assert refusal(page.ask, "drag", [], mover=0, x=0, y=0)[0] == 400
    assert (
        refusal(page.ask, "field", floor=1, group=0, x=0, y=0, pitch=1, columns=1, rows=1)[0] == 400
    )
    assert refusal(page.ask, "play", [], speed="nan")[0] == 400
    assert refusal(page.ask, "restart")[0] == 404
    assert np.array_equal(page.field(), before[0])
    assert page.ask("guidance.yaml") == before[1]


def test_the_saved_text_gives_the_same_field_and_the_same_run(throng, sketch):
    page = sketch(plain())
    page.ask("guidance", [{"vortex": [5, 5]}])
    page.ask("guidance", [NORTH_WAY])
    text = page.ask("guidance.yaml").decode()
    saved = throng.write(plain()).read_text() + text
    assert np.array_equal(sketch(saved).field(), page.field())

    page.ask("skip", [], seconds=8)
    places = page.wait_until(8)[4:].reshape(-1, 5)[:, :2].astype(float) + page.origin
    rows = throng.run(saved).expect(0).trajectory
    batch = rows[rows["frame"] == 16]
    assert sorted(places.tolist()) == sorted(points_of(batch).tolist())
    assert page.end().endswith(text)


def test_a_port_in_use_and_several_ranks_are_refused(throng):
    scenario = throng.write(plain())
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = throng.command("sketch", scenario, "--port", taken.getsockname()[1])
    assert "another --port" in result.expect(1).message
    assert "one rank" in throng.command("sketch", scenario, ranks=2).expect(2).message


def test_a_scenario_in_millimetres_is_refused(throng):
    box = {"box": [0, 0, 6000, 4000]}
    scenario = {
        "units": "mm",
        "floors": [{"walkable": box}],
        "exits": [{"line": [[0, 0], [0, 900]]}],
        "groups": [{"area": box, "count": 1}],
    }
    assert "needs 'units: m'" in throng.command("sketch", throng.write(scenario)).expect(2).message


@pytest.fixture
def tab():
    with chromium() as browser:
        yield browser.new_page(viewport={"width": 1284, "height": 600})


def pixel_of(x, y):
    """The floor's 20 m take nine tenths of the 1,000 pixels beside the controls."""
    return 784 + 45 * (x - 10), 300 - 45 * (y - 4.5)


def drag(tab, start, end):
    tab.mouse.move(*pixel_of(*start))
    tab.mouse.down()
    tab.mouse.move(*pixel_of(*end), steps=12)
    tab.mouse.up()


# Leaves the page time to show an edit's state before it has the edit's plan.
LATE_PLANS = """
const fetchAtOnce = window.fetch;
window.fetch = async (path, options) => {
  if (path.startsWith("plan")) await new Promise((done) => setTimeout(done, 700));
  return fetchAtOnce(path, options);
};
"""


@pytest.mark.slow
def test_a_stroke_in_the_browser_changes_the_route(sketch, tab, tmp_path):
    page = sketch({**plain(), "name": NAME})
    errors = []
    tab.on("pageerror", errors.append)
    tab.goto(page.address)
    expect(tab.locator("#status")).to_have_text("0.0 s, 2 inside")
    expect(tab.locator("h1")).to_have_text(NAME)
    assert page.route_at(3, 3.5)[1] < 0

    drag(tab, (2, 7), (18, 7))
    expect(tab.locator("#text")).to_have_value(re.compile("stroke-1"))
    assert page.route_at(3, 3.5)[1] > 0.5
    tab.select_option("#speed", "4")
    tab.click("#play")
    assert (page.wait_until(5)[4:].reshape(-1, 5)[:, 1] + page.origin[1]).min() > 5
    expect(tab.locator("#play")).to_have_text("Pause")
    tab.click("#play")
    tab.screenshot(path=tmp_path / "stroke.png")
    with tab.expect_download() as download:
        tab.click("#save")
    assert download.value.path().read_bytes() == page.ask("guidance.yaml")

    tab.check("[value=erase]")
    tab.mouse.click(*pixel_of(10, 7))
    expect(tab.locator("#text")).to_have_value("guidance: []\n")
    assert page.route_at(3, 3.5)[1] < 0

    tab.evaluate(f"() => {{{LATE_PLANS}}}")
    tab.check("[value=obstacle]")
    tab.mouse.click(*pixel_of(2, 8))
    expect(tab.locator("#status")).to_have_text("0.0 s, 2 inside")
    drag(tab, (2, 8), (10, 1.25))
    tab.click("#undo")
    expect(tab.locator("#text")).to_have_value(re.compile("stroke-1"))
    page.ask("guidance", [])
    assert page.numbers("state")[4:6] + page.origin == pytest.approx([10, 1.25], abs=0.05)
    assert page.route_at(3, 3.5)[1] > 0.5
    assert not errors

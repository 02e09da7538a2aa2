"""The report of a run that is too large for one rank to read."""

import h5py

from browser import Report, chromium
from harness import room
from test_report import in_browser


@in_browser
def test_a_frame_of_fifty_million_is_not_read(throng):
    directory = throng.run(room()).expect(0).directory
    with h5py.File(directory / "trajectory.h5", "r+") as file:
        row_type, attributes = file["trajectory"].dtype, dict(file["trajectory"].attrs)
        del file["trajectory"]
        # Rows that were never written take no room, and read as frame 0 of no valid person.
        file.create_dataset("trajectory", (50_000_000,), row_type, chunks=True)
        file["trajectory"].attrs.update(attributes)
    throng.command("report", directory).expect(0)
    with chromium() as browser:
        assert "too large for a playback" in Report(browser, directory).text("#playback")


def test_maps_that_the_ranks_drew_are_those_read_from_the_file(throng):
    """Of two rooms so far apart that cells are merged, beside a floor where nobody is."""
    near, far = {"box": [0, 0, 30, 6]}, {"box": [3000, 3000, 3030, 3006]}
    floors = [{"name": "empty", "walkable": near}, {"name": "ground", "walkable": [near, far]}]
    exits = [{"line": [[0, 2], [0, 4]]}, {"line": [[3000, 3002], [3000, 3004]]}]
    groups = [{"area": area, "count": 200} for area in (near, far)]
    for item in exits + groups:
        item["floor"] = "ground"
    scenario = room(floors=floors, exits=exits, groups=groups, time={"limit": 3})
    report = throng.run(scenario, ranks=3).expect(3).directory / "report.html"
    drawn = report.read_bytes()
    report.unlink()
    throng.command("report", report.parent).expect(0)
    assert report.read_bytes() == drawn
    assert drawn.count(b'"grid":{"west"') == 1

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

"""Commands, exit statuses, messages and progress, on one rank and on several."""

import os
import pty
import re
import termios
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

from harness import BINARY, MPIRUN, command_line, environment, execute, room

RANKS = [1, 3]
MISSPELT = """\
floors:
  - {name: ground, walkable: {box: [0, 0, 10, 6]}}
exits:
  - {name: east, line: [[10, 2], [10, 4]]}
groups:
  - {name: crowd, area: {box: [1, 1, 5, 5]}, count: 5, sped: 1.2}
"""


@pytest.mark.parametrize("ranks", RANKS)
def test_help_and_version_are_printed_once(throng, ranks):
    usage = throng.command("run", "--help", ranks=ranks).expect(0)
    assert usage.stdout.count("Usage:") == 1
    assert usage.stderr == ""
    version = throng.command("--version", ranks=ranks).expect(0)
    assert re.fullmatch(r"throng \d+\.\d+\.\d+\n", version.stdout)


@pytest.mark.parametrize("ranks", RANKS)
def test_a_usage_error_suggests_the_mend(throng, ranks):
    result = throng.run(room(), "--froce", ranks=ranks).expect(2)
    assert "did you mean '--force'" in result.message
    assert result.stdout == ""
    assert not result.directory.exists()


def test_a_scenario_without_a_command_suggests_run(throng):
    throng.write(room(), "hall.yaml")
    assert "throng run hall.yaml -o DIR" in throng.command("hall.yaml").expect(2).message


@pytest.mark.parametrize("ranks", RANKS)
def test_bad_input_gives_one_message_with_file_line_and_cause(throng, ranks):
    result = throng.run(MISSPELT, ranks=ranks).expect(2)
    assert re.search(r"scenario\.yaml:6: .*sped.*speed", result.message)
    assert not result.directory.exists()
    assert throng.check(MISSPELT, ranks=ranks).expect(2).message == result.message


def test_a_scenario_that_one_rank_cannot_read_ends_them_all(throng):
    good = [BINARY, "run", throng.write(room()), "-o", "out"]
    bad = [BINARY, "run", "absent.yaml", "-o", "out"]
    command = map(str, [*MPIRUN, "-n", 2, *good, ":", "-n", 1, *bad])
    assert "absent.yaml" in execute(list(command), cwd=throng.folder).expect(2).message


def test_every_rank_ends_with_the_same_status(throng):
    run = command_line(["run", throng.write(room()), "-o", "out", "--set", "time.limit=1"])
    report = ["sh", "-c", '"$@" >/dev/null; echo $?', "sh"]
    result = execute([*MPIRUN, "-n", "3", *report, *run], cwd=throng.folder)
    assert result.stdout.split() == ["3", "3", "3"]


@pytest.mark.parametrize("layer", [{}, {"OMPI_MCA_io": "ompio"}])
def test_a_run_without_mpirun_needs_no_folder_that_another_could_remove(throng, layer):
    scenario = throng.write(room())
    variables = environment(OMPI_MCA_orte_top_session_dir=str(scenario / "impossible"), **layer)
    command = command_line(["run", scenario, "-o", throng.folder / "out", "--threads", 1])
    result = execute(command, env=variables).expect(0)
    assert "mca_" not in result.stderr
    assert not list((throng.folder / "out").glob("*lock*"))


def test_check_counts_people_and_writes_nothing(throng):
    result = throng.check(room(), settings={"groups.crowd.count": 33}).expect(0)
    assert "33 people" in result.stdout
    assert re.search(r"\d+ MB", result.stdout)
    assert [path.name for path in throng.folder.iterdir()] == ["scenario.yaml"]


def test_flags_reach_the_engine(throng):
    settings = {"groups.crowd.count": 7, "seed": 5}
    result = throng.run(room(), "--backend", "cpu", threads=2, simd="scalar", settings=settings)
    summary = result.expect(0).summary
    assert (summary["people"], summary["scenario"]["seed"]) == (7, 5)
    assert (summary["threads"], summary["backend"], summary["simd"]) == (2, "cpu", "scalar")


def test_an_unknown_vector_width_is_refused(throng):
    result = throng.run(room(), simd="mmx").expect(2)
    assert "THRONG_SIMD" in result.message
    assert not result.directory.exists()


@pytest.mark.parametrize("ranks", RANKS)
def test_a_log_gets_plain_lines_and_a_summary(throng, ranks):
    result = throng.run(room(), ranks=ranks).expect(0)
    assert not re.search("[\r\x1b]", result.stdout)
    assert result.stdout.count("0:00 simulated, 20 of 20 inside, on cpu\n") == 1
    time = result.summary["evacuation_time"]
    assert result.stdout.count(f"Everyone arrived: 20 people in {time:.1f} s") == 1
    assert str(result.directory) in result.stdout
    assert result.stderr == ""


@pytest.mark.parametrize("ranks", RANKS)
def test_the_time_limit_gives_status_3_and_says_where_to_look(throng, ranks):
    result = throng.run(room(), settings={"time.limit": 5}, ranks=ranks).expect(3)
    assert f"{result.summary['inside']} of 20 people still inside" in result.stdout
    assert "people.csv" in result.stdout
    assert result.stderr == ""


def read_until_closed(descriptor):
    data = b""
    with suppress(OSError):  # a closed terminal reads as an error
        while chunk := os.read(descriptor, 4096):
            data += chunk
    return data


def on_terminal(throng, ranks, columns, kind="xterm"):
    """What a run shows on a terminal of that width."""
    screen, device = pty.openpty()
    termios.tcsetwinsize(device, (24, columns))
    command = command_line(["run", throng.write(room()), "-o", "out"], ranks)
    with ThreadPoolExecutor() as pool:
        shown = pool.submit(read_until_closed, screen)
        try:
            execute(command, env=environment(TERM=kind), cwd=throng.folder, stdout=device).expect(0)
        finally:
            os.close(device)
    os.close(screen)
    return shown.result().decode().replace("\r\n", "\n")


@pytest.mark.parametrize("ranks", RANKS)
def test_a_terminal_gets_one_line_that_fits_and_is_cleared(throng, ranks):
    shown = on_terminal(throng, ranks, columns=25)
    drawn = re.findall("\r([^\r\n]*)\x1b\\[K", shown)
    assert drawn[0] == "0:00 simulated, 20 of 20"
    assert all(len(line) < 25 for line in drawn)
    assert "\r\x1b[KEveryone arrived" in shown


def test_a_dumb_terminal_gets_plain_lines(throng):
    shown = on_terminal(throng, 1, columns=80, kind="dumb")
    assert "20 of 20 inside, on cpu\n" in shown
    assert "\x1b" not in shown


def test_control_characters_do_not_reach_the_terminal(throng):
    ran = throng.run(room(), directory="out\x1b[2J").expect(0)
    refused = throng.command("check", "Süd\x1b[2J\n.yaml").expect(2)
    assert "out\\x1b[2J" in ran.stdout
    assert "Süd\\x1b[2J\\x0a.yaml" in refused.message
    named = throng.run(room(name="hall\x1b[2J"))
    assert "\x1b" not in named.stdout + named.stderr


def test_a_reader_that_stops_early_loses_no_results(throng):
    reader, writer = os.pipe()
    os.close(reader)
    command = command_line(["run", throng.write(room()), "-o", "out"])
    execute(command, cwd=throng.folder, stdout=writer).expect(0)
    os.close(writer)
    assert (throng.folder / "out" / "summary.json").exists()


def test_output_that_is_lost_is_a_failure(throng):
    full = os.open("/dev/full", os.O_WRONLY)
    result = execute(command_line(["check", throng.write(room())]), stdout=full)
    os.close(full)
    assert "standard output" in result.expect(1).message


@pytest.mark.parametrize("ranks", RANKS)
def test_without_a_gpu_auto_takes_the_cpu_and_cuda_is_refused(throng, ranks):
    assert throng.run(room(), ranks=ranks).expect(0).summary["backend"] == "cpu"
    refused = throng.run(room(), "--backend", "cuda", ranks=ranks).expect(2)
    assert re.search("--backend cuda: .*(no GPU|no CUDA backend).*--backend cpu", refused.message)
    assert not refused.directory.exists()

"""Throng away from the checkout: by `cmake --install`, from the .deb, as a wheel, and from git.

Everything goes into temporary folders, and nothing into the system.
"""

import gzip
import json
import os
import re
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from harness import BINARY, ROOT, TIMEOUT, environment, execute

BUILD = BINARY.parent
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not (BUILD / "CPackConfig.cmake").exists(), reason="THRONG is in no build"),
]


def output(*command):
    result = subprocess.run(command, capture_output=True, text=True, timeout=5 * TIMEOUT)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def deb(tmp_path_factory):
    folder = tmp_path_factory.mktemp("deb")
    output("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", folder)
    (package,) = folder.glob("throng_*.deb")
    return package


@pytest.fixture(scope="module")
def usr(deb):
    output("dpkg-deb", "--extract", deb, deb.parent / "root")
    return deb.parent / "root/usr"


def borrowing_environment(folder, package):
    """A new environment with that package. It borrows the dependencies from ours."""
    venv.create(folder, symlinks=True)
    pip = [sys.executable, "-m", "pip", "--python", folder / "bin/python"]
    output(*pip, "install", "--no-deps", package)
    (packages,) = folder.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    return folder


@pytest.fixture
def tools(tmp_path):
    """An environment with the last commit's tools."""
    if not (ROOT / ".git").exists():
        pytest.skip("this is no git checkout")
    return borrowing_environment(tmp_path / "tools", f"git+{ROOT.as_uri()}")


def user(folder, *prefixes):
    """Runs commands in an empty folder, with only these and the system's on PATH."""
    folder.mkdir()
    path = os.pathsep.join([*(str(prefix / "bin") for prefix in prefixes), os.defpath])
    variables = environment(PATH=path, PYTHONPATH="")

    def run(*command, status=0, timeout=TIMEOUT):
        words = list(map(str, command))
        return execute(words, env=variables, cwd=folder, timeout=timeout).expect(status)

    return run


def files(folder):
    return {path.relative_to(folder) for path in folder.rglob("*") if path.is_file()}


def search_path(file):
    paths = re.findall(r"R(?:UN)?PATH.*\[(.*)\]", output("readelf", "-d", file))
    return [folder for path in paths for folder in path.split(":")]


def assert_complete(prefix):
    assert files(prefix / "share/throng/examples") == files(ROOT / "examples")
    assert files(prefix / "share/throng/jobs") == files(ROOT / "jobs")
    assert files(prefix / "share/doc/throng/docs") == files(ROOT / "docs")
    assert (prefix / "share/doc/throng/examples/hall.yaml").is_file()  # the manual links there
    assert json.loads((prefix / "share/throng/scenario.schema.json").read_bytes())["properties"]
    assert "complete -F" in (prefix / "share/bash-completion/completions/throng").read_text()
    assert "complete -c" in (prefix / "share/fish/vendor_completions.d/throng.fish").read_text()
    (library,) = prefix.glob("lib*/**/libthrong.so")
    own = f"$ORIGIN/../{library.parent.relative_to(prefix)}"
    for folder in search_path(prefix / "bin/throng") + search_path(library):
        # An empty one would mean the current folder.
        assert folder == own or (
            Path(folder).is_absolute() and not Path(folder).is_relative_to(BUILD)
        )
    exported = output("nm", "--dynamic", "--defined-only", "--format=just-symbols", library).split()
    declared = re.findall(r"^\w.*\b(throng_\w+)\(", (prefix / "include/throng.h").read_text(), re.M)
    assert sorted(exported) == sorted(declared)


def assert_evacuated(results, people):
    summary = json.loads((results / "summary.json").read_bytes())
    assert (summary["people"], summary["evacuated"]) == (people, people)
    assert 0 < summary["evacuation_time"] < 900


def test_cmake_installs_a_whole_that_can_be_moved(tmp_path):
    output("cmake", "--install", BUILD, "--prefix", tmp_path / "first")
    prefix = (tmp_path / "first").rename(tmp_path / "my programs")
    assert_complete(prefix)
    assert (prefix / "share/zsh/site-functions/_throng").read_text().startswith("#compdef throng")
    run = user(tmp_path / "home", prefix)
    version = run("throng", "--version").stdout.split()[1]
    assert f"Throng {version}" in (prefix / "share/man/man1/throng.1").read_text()
    run("throng", "run", prefix / "share/throng/examples/hall.yaml", "-o", "out", "--threads", 1)
    assert_evacuated(tmp_path / "home/out", 483)


@pytest.mark.parametrize("way", ["pkg-config", "cmake"])
@pytest.mark.parametrize("place", ["installed", "deb", "build"])
def test_the_c_example_builds_against_the_library(request, tmp_path, place, way):
    prefix = request.getfixturevalue("usr") if place == "deb" else BUILD
    if place == "installed":
        output("cmake", "--install", BUILD, "--prefix", tmp_path / "first")
        prefix = (tmp_path / "first").rename(tmp_path / "moved")
    source, run = ROOT / "examples/library", user(tmp_path / "home")
    if way == "cmake":
        run("cmake", "-S", source, "-B", ".", f"-DCMAKE_PREFIX_PATH={prefix}")
        run("cmake", "--build", ".")
    else:
        description = min(prefix.rglob("throng.pc"), key=lambda path: len(path.parts))
        flags = output("pkg-config", "--cflags", "--libs", description).split()
        folder = output("pkg-config", "--variable=libdir", description).strip()
        strict = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"]
        run("cc", *strict, source / "embed.c", *flags, f"-Wl,-rpath,{folder}", "-o", "embed")
        run(
            "c++", *strict[1:], *flags, "-fsyntax-only", "-xc++", "-include", "throng.h", os.devnull
        )
    result = run("./embed")
    assert result.stdout.splitlines()[-1].startswith("300 people left in ")
    assert result.stderr == ""


def test_a_wheel_runs_without_this_machines_mpi_and_hdf5(throng, tmp_path):
    """The environment borrows the dependencies from ours, but not the package."""
    (wheel,) = output(ROOT / "tools/wheel.sh", tmp_path).splitlines()[-1:]
    folder = borrowing_environment(tmp_path / "environment", wheel)
    source = (
        "import sys, throng; result = throng.Simulation(sys.argv[1], output='out').run();"
        "print(result.summary['state_hash'], open('/proc/self/maps').read())"
    )
    hall = ROOT / "examples/hall.yaml"
    state_hash, *words = user(tmp_path / "home", folder)(
        "python", "-c", source, hall
    ).stdout.split()
    assert state_hash == throng.run(hall).summary["state_hash"]
    ours = [Path(word) for word in words if re.search("lib(throng|mpi|hdf5|metis|gomp|yaml)", word)]
    assert len(set(ours)) >= 6
    assert all(path.is_relative_to(folder) for path in ours)
    assert any(path.name.startswith("libhdf5") for path in folder.rglob("throng/licenses/*"))


def test_the_deb_follows_debians_customs(deb, usr):
    assert_complete(usr)
    assert (usr / "share/zsh/vendor-completions/_throng").is_file()
    assert gzip.decompress((usr / "share/man/man1/throng.1.gz").read_bytes()).startswith(b".TH")
    (library,) = usr.glob("lib*/**/libthrong.so")
    headers = output("readelf", "--dynamic", "--sections", usr / "bin/throng", library)
    assert not re.search(r"\.symtab|\.debug_", headers)
    assert (len(search_path(usr / "bin/throng")), search_path(library)) == (1, [])
    assert "libthrong" in output("dpkg-deb", "--info", deb, "shlibs")
    for line in output("dpkg-deb", "--contents", deb).splitlines():
        assert re.match(r"(drwxr-xr-x|-rw-r--r--|-rwxr-xr-x|lrwxrwxrwx) root/root .* \./usr/", line)

    depends = set(re.findall(r"(?:^|, )([^\s,]+)", output("dpkg-deb", "--field", deb, "Depends")))
    libraries = {f"*/{name}" for name in re.findall(r"NEEDED.*\[((?!libthrong).*)\]", headers)}
    owners = {}
    for line in output("dpkg-query", "--search", *libraries).splitlines():
        owners.setdefault(Path(line.split()[-1]).name, set()).add(line.split(":")[0])
    assert len(owners) == len(libraries) > 5
    assert all(packages & depends for packages in owners.values()), (owners, depends)
    assert "openmpi-bin" in depends


def test_tools_from_git_and_the_deb_evacuate_a_stadium(usr, tools, tmp_path):
    run = user(tmp_path / "home", tools, usr)
    where = run("python", "-c", "import throng_tools; print(throng_tools.__file__)").stdout
    assert Path(where).is_relative_to(tools)

    run("throng-stadium", "-o", "stadium", "--seats", 2000)
    run("throng", "run", "stadium/stadium.yaml", "-o", "out", "--threads", 1)
    assert_evacuated(tmp_path / "home/out", 2000)
    run("throng-draw", "out", "-o", "stadium.png", "--width", 400)
    assert (tmp_path / "home/stadium.png").read_bytes().startswith(b"\x89PNG")
    # This one has to find the program and its examples.
    assert (
        "rimea-1, orca"
        in run("throng-validate", "--test", "rimea-1", "--seeds", 1, "--model", "orca").stdout
    )


@pytest.mark.long
def test_the_deb_evacuates_its_example_stadium(usr, tmp_path):
    run = user(tmp_path / "home", usr)
    stadium = usr / "share/throng/examples/stadium/stadium.yaml"
    flags = ["-o", "out", "--threads", 1, "--set", "output.fps=0"]
    run("mpirun", "-n", 2, "--oversubscribe", "throng", "run", stadium, *flags, timeout=1800)
    assert_evacuated(tmp_path / "home/out", 60_000)

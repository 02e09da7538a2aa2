"""Exports of real runs, read by VTK and PedPy."""

import csv
import shutil
import sqlite3
import subprocess
import tracemalloc
from contextlib import closing
from xml.etree import ElementTree

import h5py
import numpy as np
import pedpy
import pytest
import shapely
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersCore import vtkMassProperties
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

from throng_tools.draw import result as reading
from throng_tools.export.command import main

# In map coordinates. The deck lies over the hall, and a source enters after all others have left.
SCENARIO = """
output: {fps: 4}
floors:
  - name: hall
    walkable: [{box: [500000, 0, 500010, 6]}, {box: [500000, 10, 500002, 12]}]
    obstacles: {box: [500003, 2, 500004, 3]}
  - {name: flight, walkable: {box: [500010, 0, 500016, 6]}, elevation: 1.5,
     obstacles: {box: [500010, 2, 500014, 4]}}
  - {name: "<Deck & Tür>", elevation: 3, walkable: {box: [500004, 0, 500010, 6]}}
stairs:
  - {floor: flight, area: {box: [500010, 0, 500015, 2]}, bottom: [500010, 1, 0],
     top: [500014, 1, 1.5]}
  - {floor: flight, area: "POLYGON ((500010 4, 500014 4, 500014 6, 500010 6, 500010 4))",
     bottom: [500014, 5, 1.5], top: [500010, 5, 3]}
links:
  - {name: foot, between: [hall, flight], line: [[500010, 0], [500010, 2]]}
  - {name: head, between: [flight, "<Deck & Tür>"], line: [[500010, 4], [500010, 6]]}
exits: [{name: west, floor: hall, line: [[500000, 2], [500000, 4]]}]
groups:
  - {floor: hall, positions: [[500008, 3.5]], speed: 1.2, delay: 1}
  - {floor: "<Deck & Tür>", area: {box: [500005, 1, 500009, 5]}, count: 8}
sources: [{floor: hall, positions: [[500002, 3]], begin: 70, rate: 1}]
"""


@pytest.fixture(scope="module")
def result(program, tmp_path_factory):
    folder = tmp_path_factory.mktemp("export")
    (folder / "site.yaml").write_text(SCENARIO, encoding="utf-8")
    subprocess.run(
        [program, "run", "site.yaml", "-o", "out", "--threads", "1"], cwd=folder, check=True
    )
    return folder / "out"


@pytest.fixture(scope="module")
def rows(result):
    with h5py.File(result / "trajectory.h5") as file:
        return np.sort(file["trajectory"][:], order=["frame", "id"])


def export(result, *flags):
    assert main([str(result), *map(str, flags)]) == 0


def refusal(capsys, result, *flags):
    with pytest.raises(SystemExit) as stop:
        export(result, *flags)
    assert stop.value.code == 2
    return capsys.readouterr().err


def read(path):
    reader, errors = vtkXMLPolyDataReader(), []
    reader.AddObserver("ErrorEvent", lambda *_: errors.append(path))
    reader.SetFileName(str(path))
    reader.Update()
    assert not errors
    return reader.GetOutput()


def arrays(data):
    every = map(data.GetArray, range(data.GetNumberOfArrays()))
    return {array.GetName(): vtk_to_numpy(array) for array in every}


def corners(mesh, cells, count):
    numbers = vtk_to_numpy(cells.GetConnectivityArray())
    return vtk_to_numpy(mesh.GetPoints().GetData())[numbers].reshape(-1, count, 3)


def texts(mesh, name):
    array = mesh.GetFieldData().GetAbstractArray(name)
    return [array.GetValue(n) for n in range(array.GetNumberOfValues())]


def series(folder):
    """VTK leaves .pvd files to ParaView."""
    steps = ElementTree.parse(folder / "people.pvd").findall("Collection/DataSet")
    return {float(step.get("timestep")): read(folder / step.get("file")) for step in steps}


@pytest.mark.parametrize("block", [7, reading.BLOCK])
def test_vtk_reads_everyone_in_every_frame(result, rows, tmp_path, monkeypatch, block):
    monkeypatch.setattr(reading, "BLOCK", block)
    export(result, "--paraview", tmp_path)
    steps = series(tmp_path)
    assert list(steps) == [frame / 4 for frame in range(rows["frame"].max() + 1)]
    assert steps[69].GetNumberOfPoints() == 0
    for time, mesh in steps.items():
        now, data = rows[rows["frame"] == 4 * time], arrays(mesh.GetPointData())
        assert mesh.GetNumberOfVerts() == len(now)
        if len(now):
            points = corners(mesh, mesh.GetVerts(), 1)[:, 0]
            assert np.array_equal(points.T, [now["x"], now["y"], now["z"]])
            assert all(np.array_equal(data[name], now[name]) for name in ("id", "floor", "z"))
            assert np.array_equal(data["group"], np.digitize(now["id"], [2, 10]))


def test_speeds_add_up_to_the_distance_walked_whichever_frames_are_kept(result, tmp_path):
    export(result, "--paraview", tmp_path / "all")
    export(result, "--paraview", tmp_path / "some", "--every", 8, "--floor", "hall")
    every = {time: arrays(mesh.GetPointData()) for time, mesh in series(tmp_path / "all").items()}
    with (result / "people.csv").open(encoding="utf-8") as file:
        for person in csv.DictReader(file):
            speeds = [
                s for data in every.values() for s in data["speed"][data["id"] == int(person["id"])]
            ]
            unseen = 2 * float(person["speed"]) / 4  # before the first frame and after the last
            assert -1e-3 < float(person["distance"]) - sum(speeds[1:]) / 4 < unseen
    assert every[0.5]["speed"][0] == 0
    assert every[5]["velocity"][0] == pytest.approx([-1.2, 0, 0], abs=0.05)
    some = series(tmp_path / "some")
    assert list(some)[:3] == [0, 2, 4]
    for time, mesh in some.items():
        in_hall = every[time]["speed"][every[time]["floor"] == 0]
        assert np.array_equal(arrays(mesh.GetPointData())["speed"], in_hall)


def test_the_floors_have_their_area_and_lie_under_the_people(result, rows, tmp_path):
    export(result, "--paraview", tmp_path)
    mesh, mass = read(tmp_path / "floors.vtp"), vtkMassProperties()
    mass.SetInputData(mesh)
    assert mass.GetSurfaceArea() == pytest.approx(63 + 12 + 4 * np.hypot(4, 1.5) + 36)
    assert texts(mesh, "floor_names") == ["hall", "flight", "<Deck & Tür>"]
    triangles, floors = corners(mesh, mesh.GetPolys(), 3), arrays(mesh.GetCellData())["floor"]
    outlines = shapely.polygons(triangles)
    for row in rows[::5]:
        under = (floors == row["floor"]) & shapely.intersects_xy(outlines, row["x"], row["y"])
        a, b, c = triangles[under][0] - (row["x"], row["y"], row["z"])
        normal = np.cross(b - a, c - a)
        assert normal @ a / normal[2] == pytest.approx(0, abs=1e-3)


def test_pedpy_loads_the_jupedsim_file(result, rows, tmp_path):
    path = tmp_path / "hall.sqlite"
    export(result, "--jupedsim", path, "--floor", "hall", "flight", "--every", 2)
    trajectory = pedpy.load_trajectory_from_jupedsim_sqlite(trajectory_file=path)
    area = pedpy.load_walkable_area_from_jupedsim_sqlite(trajectory_file=path)
    kept = rows[(rows["floor"] < 2) & (rows["frame"] % 2 == 0)]
    assert trajectory.frame_rate == 2
    assert np.array_equal(
        trajectory.data[["frame", "id", "x", "y"]].T,
        [kept["frame"] // 2, kept["id"], kept["x"], kept["y"]],
    )
    assert area.area == pytest.approx(59 + 28)  # less the piece of the hall that nobody is on
    assert pedpy.is_trajectory_valid(traj_data=trajectory, walkable_area=area)
    with closing(sqlite3.connect(path)) as database:
        ways = np.array(
            database.execute("SELECT id, frame, ori_x, ori_y FROM trajectory_data").fetchall()
        )
        described = database.execute(
            "SELECT frame FROM frame_data JOIN geometry ON hash = geometry_hash"
        ).fetchall()
        metadata = dict(database.execute("SELECT * FROM metadata"))
    assert np.allclose(np.hypot(ways[:, 2], ways[:, 3]), 1)
    assert np.all(ways[(ways[:, 0] == 1) & (ways[:, 1] > 3), 2] < -0.9)
    assert sorted(described) == [(frame,) for frame in range(rows["frame"].max() // 2 + 1)]
    assert [float(metadata[key]) for key in ("xmin", "ymin", "xmax", "ymax")] == list(area.bounds)


def test_a_choice_of_floors_is_checked(result, tmp_path, capsys):
    flags = ["--jupedsim", tmp_path / "a.sqlite"]
    assert "'hall' and '<Deck & Tür>' overlap in plan" in refusal(capsys, result, *flags)
    assert "there are: hall, flight" in refusal(capsys, result, *flags, "--floor", "roof")
    assert "no frame has anyone" in refusal(
        capsys, result, *flags, "--floor", "flight", "--every", 9999
    )
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("summary.json", None, "under way or was killed"),
        ("summary.json", "{", "is damaged"),
        ("trajectory.h5", None, "--set output.fps"),
        ("trajectory.h5", "text", "is damaged"),
    ],
)
def test_a_result_that_lacks_something_is_refused(result, tmp_path, capsys, name, content, cause):
    copy = shutil.copytree(result, tmp_path / "copy")
    (copy / name).write_text(content) if content else (copy / name).unlink()
    assert cause in refusal(capsys, copy, "--jupedsim", tmp_path / "a.sqlite", "--floor", "hall")


def test_only_an_earlier_export_is_replaced_and_only_by_force(result, tmp_path, capsys):
    flags = ["--paraview", tmp_path, "--jupedsim", tmp_path / "a.sqlite", "--floor", "hall"]
    export(result, *flags, "--every", 20)
    (tmp_path / "people/mine.vtp").write_text("mine")
    assert "use --force" in refusal(capsys, result, *flags[:2])
    assert "use --force" in refusal(capsys, result, *flags[2:])
    export(result, *flags, "--every", 200, "--force")
    names = {path.stem for path in (tmp_path / "people").iterdir()}
    assert names == {"000000", "000001", "mine"}
    message = refusal(capsys, result, "--jupedsim", tmp_path / "people/mine.vtp", "--force")
    assert "is not an SQLite file" in message


def test_memory_does_not_grow_with_the_trajectory(result, rows, tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "BLOCK", 2000)
    copy = shutil.copytree(result, tmp_path / "copy")
    long = np.resize(rows[rows["floor"] == 0], 100_000)
    long["frame"], long["id"] = np.divmod(np.arange(len(long)), 500)
    (copy / "people.csv").write_text("id,group\n" + "".join(f"{n},a\n" for n in range(500)))
    with h5py.File(copy / "trajectory.h5", "r+") as file:
        file["trajectory"].resize(long.shape)
        file["trajectory"][:] = long
    tracemalloc.start()
    export(
        copy, "--paraview", tmp_path, "--jupedsim", tmp_path / "a", "--floor", "hall", "--every", 4
    )
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < long.nbytes / 3


def test_the_maps_and_places_need_no_trajectory(result, tmp_path, capsys):
    copy = shutil.copytree(result, tmp_path / "copy")
    (copy / "trajectory.h5").unlink()
    export(copy, "--paraview", tmp_path, "--floor", "hall", "<Deck & Tür>")
    assert "no people to show" in capsys.readouterr().out
    with h5py.File(result / "maps.h5") as file:
        cells, size = (
            np.sort(file["cells"][:], order=["floor", "x", "y"]),
            file["cells"].attrs["cell"],
        )
    cells = cells[cells["floor"] != 1]
    mesh = read(tmp_path / "maps.vtp")
    squares, data = corners(mesh, mesh.GetPolys(), 4), arrays(mesh.GetCellData())
    x, y, z = squares.mean(axis=1).T
    order = np.lexsort([y, x, data["floor"]])
    assert np.allclose([x[order], y[order]], [cells["x"], cells["y"]], rtol=0, atol=1e-6)
    assert np.allclose(z[order], 1.5 * cells["floor"] + 0.01)
    assert np.allclose(shapely.area(shapely.polygons(squares)), size**2)
    for name in "peak_density", "congested_time", "peak_pressure", "clear_time", "area":
        assert np.array_equal(data[name][order], cells[name])
    assert data["peak_density"].max() > 0
    mesh = read(tmp_path / "places.vtp")
    names = np.array(texts(mesh, "place_names"))[arrays(mesh.GetCellData())["place"]]
    middles = corners(mesh, mesh.GetLines(), 2).mean(axis=1).round(3).tolist()
    assert dict(zip(names, middles, strict=True)) == {
        "exit west": [500000, 3, 0.02],
        "link foot": [500010, 1, 0.02],
        "link head": [500010, 5, 3.02],
    }

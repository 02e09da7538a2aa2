"""Writes VTK's XML formats, which every version of ParaView reads. That spares users VTK."""

import base64
import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

import numpy as np
from numpy.typing import NDArray

Arrays = Mapping[str, NDArray[Any]]
KINDS = {"f": "Float", "i": "Int", "u": "UInt"}


@dataclass(frozen=True)
class Mesh:
    points: NDArray[np.float64]  # a row of x, y and z each
    kind: Literal["Verts", "Lines", "Polys"]
    cells: NDArray[np.intp]  # a row of point numbers each
    point_data: Arrays = field(default_factory=dict)  # the first is shown at first
    cell_data: Arrays = field(default_factory=dict)
    texts: Mapping[str, Sequence[str]] = field(default_factory=dict)


def write_mesh(path: Path, mesh: Mesh) -> None:
    """A .vtp file."""
    root = _root("PolyData", header_type="UInt64", compressor="vtkZLibDataCompressor")
    data = SubElement(root, "PolyData")
    fields = SubElement(data, "FieldData")
    for name, texts in mesh.texts.items():
        keys = {"Name": name, "NumberOfTuples": str(len(texts))}
        array = SubElement(fields, "Array", keys, type="String", format="binary")
        array.text = _packed(b"".join(text.encode() + b"\0" for text in texts))
    counts = {"NumberOfPoints": str(len(mesh.points)), f"NumberOf{mesh.kind}": str(len(mesh.cells))}
    piece = SubElement(data, "Piece", counts)
    for tag, arrays in ("PointData", mesh.point_data), ("CellData", mesh.cell_data):
        _add(SubElement(piece, tag, {"Scalars": next(iter(arrays))} if arrays else {}), arrays)
    _add(SubElement(piece, "Points"), {"Points": mesh.points})
    offsets = mesh.cells.shape[1] * np.arange(1, len(mesh.cells) + 1, dtype=np.int32)
    cells = {"connectivity": mesh.cells.ravel().astype(np.int32), "offsets": offsets}
    _add(SubElement(piece, mesh.kind), cells)
    _write(path, root)


def write_series(path: Path, steps: Iterable[tuple[float, str]]) -> None:
    """A .pvd file, which gives the time of each of these files."""
    root = _root("Collection")
    collection = SubElement(root, "Collection")
    for time, name in steps:
        SubElement(collection, "DataSet", timestep=repr(time), part="0", file=name)
    _write(path, root)


def _root(kind: str, **keys: str) -> Element:
    return Element("VTKFile", {"type": kind, "version": "1.0", "byte_order": "LittleEndian"} | keys)


def _add(parent: Element, arrays: Arrays) -> None:
    for name, values in arrays.items():
        kind = f"{KINDS[values.dtype.kind]}{8 * values.dtype.itemsize}"
        keys = {"Name": name, "NumberOfComponents": str(values.shape[1] if values.ndim > 1 else 1)}
        array = SubElement(parent, "DataArray", keys, type=kind, format="binary")
        array.text = _packed(values.astype(values.dtype.newbyteorder("<")).tobytes())


def _packed(data: bytes) -> str:
    """One compressed block, after the count of blocks, their size, the last one's and its own."""
    block = zlib.compress(data, 1) if data else b""
    header = np.array([1, len(data), len(data), len(block)] if data else [0, 0, 0], "<u8")
    return (base64.b64encode(header.tobytes()) + base64.b64encode(block)).decode()


def _write(path: Path, root: Element) -> None:
    ElementTree.indent(root)
    ElementTree.ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)

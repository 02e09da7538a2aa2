"""Reads the model space of a DXF file, with every block in its place."""

import codecs
import io
import logging
import math
from dataclasses import dataclass, field, replace
from pathlib import Path

import ezdxf
from ezdxf.document import Drawing as Document
from ezdxf.entities import AttDef, DXFGraphic, Insert, MText, Text
from ezdxf.filemanagement import dxf_stream_info, read, readfile
from ezdxf.layouts import BaseLayout
from ezdxf.lldxf.const import DXFError
from ezdxf.math import Matrix44
from ezdxf.xclip import XClip
from shapely import Point
from shapely.affinity import affine_transform

from throng_tools.plans.curves import Shape, shapes_of, width_of
from throng_tools.plans.drawing import (
    MAX_COORDINATE,
    Drawing,
    Figure,
    Label,
    PlanError,
    name_among,
)
from throng_tools.plans.units import HEADER_UNITS, METRES

SAGITTA = 0.008  # m between a curve and its chords; thinning them adds a quarter
MAX_ENTITIES, MAX_NESTING = 1_000_000, 32
# What ezdxf raises on a damaged file.
DAMAGE = (DXFError, ValueError, ArithmeticError, LookupError, TypeError, StopIteration)


@dataclass(frozen=True)
class Placement:
    """What a block reference hands down to its content."""

    matrix: Matrix44 = field(default_factory=Matrix44)
    layer: str = "0"
    values: dict[str, str] = field(default_factory=dict)

    @property
    def scale(self) -> float:
        return float(max(self.matrix.ux.magnitude, self.matrix.uy.magnitude))

    def of(self, shape: Shape) -> Shape:
        x, y, origin = self.matrix.ux, self.matrix.uy, self.matrix.origin
        return affine_transform(shape, (x.x, y.x, x.y, y.y, origin.x, origin.y))


def read_dxf(path: Path, data: bytes, unit: str | None) -> Drawing:
    """In the drawing's own units. `unit` replaces the header's in deciding how fine curves are."""
    logging.getLogger("ezdxf").setLevel(logging.ERROR)
    document = _load(path, data)
    # ezdxf makes up a header, with a unit, for a file that has none.
    has_unit = b"$INSUNITS" in data.replace(b"\0", b"")
    code = document.header.get("$INSUNITS", 0) if has_unit else 0
    drawing = Drawing(path, HEADER_UNITS.get(code))
    if _size(document.modelspace(), {}, ()) > MAX_ENTITIES:
        raise PlanError(
            f"holds over {MAX_ENTITIES:,} entities once its blocks are placed;"
            " save only the layers that are needed"
        )
    tolerance = SAGITTA / METRES[unit or drawing.unit or "m"]
    _Reader(document, drawing, tolerance).add_all(document.modelspace(), Placement())
    drawing.notes = list(dict.fromkeys(drawing.notes))
    return drawing


def _load(path: Path, data: bytes) -> Document:
    if data.startswith(b"AC10"):
        raise PlanError("is a DWG file; save it as DXF from the CAD program")
    try:
        if data.startswith(b"AutoCAD Binary DXF"):
            return readfile(path, errors="replace")
        return read(io.StringIO(_decoded(data)))
    except DAMAGE as error:
        cause = " ".join(str(error).split()).rstrip(".") or "it ends too soon"
        raise PlanError(f"is damaged: {cause}; save it again from the CAD program") from error


def _decoded(data: bytes) -> str:
    """By a byte-order mark if an editor left one, else by the header's version and code page."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16").encode("utf-8-sig")
    if b"SECTION" not in data:
        raise PlanError("is neither DXF nor GeoJSON")
    data = b"\n".join(line.rstrip() for line in data.lstrip().splitlines())
    if data.startswith(codecs.BOM_UTF8):
        return data.decode("utf-8-sig", "replace")
    return data.decode(dxf_stream_info(io.StringIO(data.decode("latin-1"))).encoding, "replace")


def _size(layout: BaseLayout, known: dict[str, int], within: tuple[str, ...]) -> int:
    """Counted before anything is placed, since a few nested arrays make billions."""
    total = len(layout)
    for entity in layout:
        if not isinstance(entity, Insert) or (block := entity.block()) is None:
            continue
        if block.name in within:
            raise PlanError(f"the block {block.name!r} contains itself")
        if len(within) >= MAX_NESTING:
            raise PlanError(f"blocks are nested more than {MAX_NESTING} deep")
        if block.name not in known:
            known[block.name] = _size(block, known, (*within, block.name))
        copies = entity.dxf.row_count * entity.dxf.column_count
        total += max(1, copies) * (1 + known[block.name])
    return total


class _Reader:
    def __init__(self, document: Document, drawing: Drawing, tolerance: float) -> None:
        self._drawing, self._tolerance = drawing, tolerance
        self._shapes: dict[tuple[str, int], list[Shape] | None] = {}
        # Layer names ignore case; the table has the spelling.
        self._layers = {layer.dxf.name.lower(): _text(layer.dxf.name) for layer in document.layers}
        self._frozen = {_text(layer.dxf.name) for layer in document.layers if layer.is_frozen()}
        off = {_text(layer.dxf.name) for layer in document.layers if layer.is_off()}
        drawing.hidden = off | self._frozen

    def add_all(self, layout: BaseLayout, at: Placement) -> None:
        for entity in layout:
            try:
                self._add(entity, at)
            except DAMAGE as error:
                raise PlanError(f"{entity} is damaged: {error}; delete or redraw it") from error

    def _layer(self, entity: DXFGraphic, at: Placement) -> str:
        name = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
        if name == "0" or at.layer in self._frozen:  # freezing hides a whole block
            return at.layer
        return self._layers.setdefault(name.lower(), _text(name))

    def _add(self, entity: DXFGraphic, at: Placement) -> None:
        layer = self._layer(entity, at)
        if not isinstance(entity, DXFGraphic):  # of a kind that ezdxf does not know
            self._drawing.count(layer, entity.dxftype(), read=False)
        elif entity.dxf.invisible or isinstance(entity, AttDef):
            pass  # a dynamic block's other states; the blank form of an attribute
        elif isinstance(entity, Insert):
            self._add_block(entity, layer, at)
        elif isinstance(entity, Text | MText):
            self._add_label(entity, layer, at)
        else:
            self._add_figures(entity, layer, at)

    def _add_block(self, insert: Insert, layer: str, at: Placement) -> None:
        block, name = insert.block(), _text(insert.dxf.name)
        if block is None or block.block is None or (block.block.is_xref and not len(block)):
            self._drawing.count(layer, "INSERT", read=False)
            self._drawing.notes.append(
                f"The block {name!r} is not in this file, so it is left out."
                " Bind external references before saving."
            )
            return
        if XClip(insert).has_clipping_path:
            self._drawing.notes.append(f"The block {name!r} is clipped, but is read whole.")
        values = {tag.dxf.tag.lower(): _text(tag.plain_text()) for tag in insert.attribs}
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            inner = Placement(copy.matrix44() @ at.matrix, layer, at.values | values)
            if not all(abs(number) < MAX_COORDINATE for number in inner.matrix):
                raise ValueError("its place or scale is not a number, or is huge")
            self.add_all(block, inner)
            for tag in copy.attribs:
                if not tag.is_invisible:
                    self._add(tag, replace(at, layer=layer))

    def _add_label(self, entity: Text | MText, layer: str, at: Placement) -> None:
        if isinstance(entity, MText):
            anchor, height = entity.dxf.insert, entity.dxf.char_height
        else:
            anchor, height = entity.ocs().to_wcs(entity.get_placement()[1]), entity.dxf.height
        point = at.matrix.transform(anchor)
        if not point.magnitude < MAX_COORDINATE:
            raise ValueError("its place is not a number, or is huge")
        label = Label(layer, _text(str(entity.plain_text())), Point(point.vec2), height * at.scale)
        self._drawing.labels.append(label)
        self._drawing.count(layer, entity.dxftype())

    def _add_figures(self, entity: DXFGraphic, layer: str, at: Placement) -> None:
        # The copies of a block share their chords, unless one is over twice as large.
        level = math.ceil(math.log2(max(at.scale, 1e-12)) - 1e-9)
        key = (entity.dxf.handle, level)
        if key not in self._shapes:
            try:
                self._shapes[key] = shapes_of(entity, self._tolerance / 2.0**level)
            except PlanError as error:
                raise PlanError(f"{entity} on layer {layer!r} {error}") from error
        shapes = self._shapes[key]
        self._drawing.count(layer, entity.dxftype(), read=shapes is not None)
        name, width = name_among(at.values), width_of(entity) * at.scale
        for shape in shapes or []:
            self._drawing.figures.append(Figure(layer, at.of(shape), name, width, at.values))


def _text(text: str) -> str:
    """Files before R2007 spell what their code page lacks as \\U+XXXX."""
    return str(ezdxf.decode_dxf_unicode(text))

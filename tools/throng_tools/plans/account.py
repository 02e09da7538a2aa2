"""In words: what a plan holds, and what became of it."""

import shapely
from shapely import LineString

from throng_tools.plans.drawing import place, printable, some, tally
from throng_tools.plans.names import by_name
from throng_tools.plans.roles import Sheet
from throng_tools.plans.site import Site, Source
from throng_tools.plans.storey import Storey


def listing(source: Source) -> str:
    """Every layer, in the file's own coordinates."""
    sheet, drawing = source.sheet, source.sheet.drawing
    rows = [["Layer", "Role", "From", "To", "Holds"]]
    for layer, kinds in sorted(drawing.kinds.items()):
        texts = [label for label in drawing.labels if label.layer == layer]
        shapes = [f.shape for f in drawing.figures if f.layer == layer] + [t.point for t in texts]
        corners = shapely.total_bounds(shapes).reshape(2, 2).tolist() if shapes else []
        digits = 6 if source.system else 2
        span = [", ".join(f"{round(v, digits) + 0.0:.12g}" for v in corner) for corner in corners]
        role = sheet.roles.get(layer, "(hidden)" if layer in drawing.hidden else "-")
        words = some(list(dict.fromkeys(repr(label.text[:30]) for label in texts)), 4)
        rows.append([layer, role, *(span or ["", ""]), tally(kinds) + (words and f": {words}")])
    unit = source.system or drawing.unit or "no stated unit"
    return _text([f"{drawing.path}, in {unit}", *_table(rows), *drawing.notes])


def account(site: Site) -> str:
    lines = []
    if site.projection:
        lines += [f"Projected to metres east and north by: {site.projection.text}"]
    for storey in site.storeys:
        lines += _storey(storey, mapped=site.projection is not None)
    lines += [
        f"{flight.name} leads from {flight.lower.name} to {flight.upper.name}"
        f" and is {flight.bottom.length:.2f} m wide."
        for flight in site.flights
    ]
    return _text(lines)


def _storey(storey: Storey, *, mapped: bool) -> list[str]:
    drawing = storey.sheet.drawing
    x0, y0, x1, y1 = storey.walkable.bounds
    unit = "" if mapped else f", drawn in {drawing.unit}"
    layers = [f"{layer} as {role}" for layer, role in sorted(storey.sheet.roles.items())]
    rows = []
    for kind, items in storey.items().items():
        for item in by_name(items):
            shape = item.shape
            size = (
                f"{shape.length:.2f} m"
                if isinstance(shape, LineString)
                else f"{shape.area:,.1f} m²"
            )
            heads = f"count {item.keys['count']:,}" if item.keys else ""
            rows.append([kind, item.name, size, f"at {place(shape)}", heads])
    return [
        f"{drawing.path.name}{unit}: {x1 - x0:,.1f} by {y1 - y0:,.1f} m,"
        f" {storey.walkable.area:,.0f} m² to walk on",
        f"  Layers: {', '.join(layers)}",
        *_table(rows),
        *(f"  Note: {note}" for note in [*drawing.notes, *_left_out(storey.sheet)]),
    ]


def _left_out(sheet: Sheet) -> list[str]:
    drawing, notes = sheet.drawing, []
    for layer, kinds in sorted(drawing.kinds.items()):
        if layer not in sheet.roles:
            hidden = layer in drawing.hidden
            texts = sum(label.layer == layer for label in drawing.labels)
            if hidden or layer in sheet.ignored or texts < kinds.total():
                why = ", which is off or frozen" if hidden else ""
                notes.append(f"Ignored the layer {layer!r}{why}: {tally(kinds)}.")
        elif layer in drawing.unread:
            notes.append(f"Could not read {tally(drawing.unread[layer])} on the layer {layer!r}.")
    return notes


def _table(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _text(lines: list[str]) -> str:
    return "".join(printable(line) + "\n" for line in lines)

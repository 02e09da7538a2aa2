"""Where on a floor a body can go."""

import shapely
from shapely import STRtree
from shapely.geometry.base import BaseGeometry

from throng_tools.plans.drawing import grown, polygons, some
from throng_tools.plans.flights import Flight
from throng_tools.plans.storey import Storey, without_slivers

BODY = 0.16  # m, the engine's default radius
NEAR = BODY + 0.03  # m from a line that a body can touch to where its centre can be

Room = tuple[str, int]  # a floor, and a part of it that a body cannot leave but by a flight


class Reach:
    def __init__(self, storeys: list[Storey], flights: list[Flight]) -> None:
        self._storeys = storeys
        self._rooms = {s.name: STRtree(polygons(s.walkable.buffer(-BODY, 4))) for s in storeys}
        self._joins = [self._at(f.lower, f.bottom) | self._at(f.upper, f.top) for f in flights]

    def cut_off(self, storey: Storey) -> BaseGeometry:
        """The parts from which no exit can be reached."""
        open_ = self._from("exit")
        rooms = self._rooms[storey.name].geometries
        parts = []
        for number, room in enumerate(rooms):
            if (storey.name, number) not in open_:
                part = grown(room, BODY + 0.01).intersection(storey.walkable)
                beside = [rooms[n] for _, n in self._at(storey, part) & open_]
                edge = shapely.union_all(shapely.intersection(beside, grown(part, NEAR)))
                parts.append(part.difference(edge.buffer(BODY)))
        return without_slivers(shapely.union_all(parts))

    def note_idle_exits(self) -> None:
        used = self._from("people")
        for storey in self._storeys:
            if idle := [e.name for e in storey.exits if not self._at(storey, e.shape) & used]:
                storey.note(f"Nobody can get to {some(idle)}.")

    def _at(self, storey: Storey, shape: BaseGeometry) -> set[Room]:
        return {(storey.name, n) for n in self._rooms[storey.name].query(shape, "dwithin", NEAR)}

    def _from(self, kind: str) -> set[Room]:
        """The rooms that hold such items, and all that flights join to them."""
        starts = [self._at(s, item.shape) for s in self._storeys for item in s.items()[kind]]
        rooms = set[Room]().union(*starts)
        while more := [join for join in self._joins if join & rooms and join - rooms]:
            rooms.update(*more)
        return rooms

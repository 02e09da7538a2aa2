"""The people of one moment, as arrays."""

from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from throng._library import ffi, lib

if TYPE_CHECKING:
    import pandas as pd

Number = TypeVar("Number", np.int32, np.float64)
COLUMNS = ("id", "x", "y", "vx", "vy", "speed", "radius", "floor", "group")


class People:
    """Those who are inside, in the order of their ids.

    This is a copy, which later steps leave as it is. Its arrays are read-only, because writing
    to them would change nobody.
    """

    def __init__(self, pointer: Any) -> None:
        self._pointer = ffi.gc(pointer, lib.throng_people_free)
        self._count = int(lib.throng_people_count(pointer))

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in (*COLUMNS, "_count")}

    def __len__(self) -> int:
        return self._count

    def __repr__(self) -> str:
        return f"<throng.People: {len(self)}>"

    def _read(self, column: int, kind: type[Number]) -> NDArray[Number]:
        values = np.empty(len(self), kind)
        lib.throng_people_read(self._pointer, column, ffi.from_buffer(values), values.nbytes)
        values.flags.writeable = False
        return values

    @cached_property
    def id(self) -> NDArray[np.int32]:
        return self._read(lib.THRONG_PEOPLE_ID, np.int32)

    @cached_property
    def x(self) -> NDArray[np.float64]:
        return self._read(lib.THRONG_PEOPLE_X, np.float64)

    @cached_property
    def y(self) -> NDArray[np.float64]:
        return self._read(lib.THRONG_PEOPLE_Y, np.float64)

    @cached_property
    def vx(self) -> NDArray[np.float64]:
        return self._read(lib.THRONG_PEOPLE_VX, np.float64)

    @cached_property
    def vy(self) -> NDArray[np.float64]:
        return self._read(lib.THRONG_PEOPLE_VY, np.float64)

    @cached_property
    def speed(self) -> NDArray[np.float64]:
        """The free speed, in m/s."""
        return self._read(lib.THRONG_PEOPLE_SPEED, np.float64)

    @cached_property
    def radius(self) -> NDArray[np.float64]:
        return self._read(lib.THRONG_PEOPLE_RADIUS, np.float64)

    @cached_property
    def floor(self) -> NDArray[np.int32]:
        """The floor's place in `Simulation.floors`."""
        return self._read(lib.THRONG_PEOPLE_FLOOR, np.int32)

    @cached_property
    def group(self) -> NDArray[np.int32]:
        """The group's place in `Simulation.groups`."""
        return self._read(lib.THRONG_PEOPLE_GROUP, np.int32)

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame({column: getattr(self, column) for column in COLUMNS})

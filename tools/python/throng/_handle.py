"""A ThrongSimulation that is safe to call: from several threads, and after it is closed."""

import threading
from typing import Any

from throng._library import call, ffi, from_c, lib
from throng.errors import StateError


class FairLock:
    """A reentrant lock that a waiting thread gets next. Else a stepping loop would keep it."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._next = threading.Lock()
        self._held = threading.local()

    def __enter__(self) -> None:
        depth = getattr(self._held, "depth", 0)
        with self._lock if depth else self._next:
            self._lock.acquire()
        self._held.depth = depth + 1

    def __exit__(self, *exception: object) -> None:
        self._held.depth -= 1
        self._lock.release()


class Handle:
    def __init__(self, pointer: Any, is_shared: bool) -> None:
        self.is_shared = is_shared  # among ranks
        # Destroying is collective, and the ranks' garbage collectors do not run together.
        self._pointer = pointer if is_shared else ffi.gc(pointer, lib.throng_destroy)
        self.lock = FairLock()
        self.changes = 0  # counts the calls that may have changed the people

    @property
    def is_closed(self) -> bool:
        return self._pointer is None

    def _open(self) -> Any:
        if self._pointer is None:
            raise StateError("the simulation is closed")
        return self._pointer

    def read(self, function: Any, *arguments: Any) -> Any:
        with self.lock:
            return call(function, self._open(), *arguments)

    def change(self, function: Any, *arguments: Any) -> Any:
        with self.lock:
            self.changes += 1
            return self.read(function, *arguments)

    def status(self) -> Any:
        with self.lock:
            return lib.throng_status(self._open())

    def names(self, kind: int) -> list[str]:
        with self.lock:
            pointer = self._open()
            numbers = range(lib.throng_count(pointer, kind))
            return [from_c(lib.throng_name(pointer, kind, number)) for number in numbers]

    def close(self, *, abandon: bool = False) -> None:
        """To abandon a shared simulation leaks it, but does not wait for the other ranks."""
        with self.lock:
            pointer, self._pointer = self._pointer, None
            if pointer is not None and not self.is_shared:
                ffi.release(pointer)
            elif pointer is not None and not abandon:
                lib.throng_destroy(pointer)

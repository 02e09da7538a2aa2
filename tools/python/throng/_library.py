"""Loads libthrong with cffi, from its own header. cffi releases the GIL for every call."""

import os
import re
from pathlib import Path
from typing import Any

import cffi

from throng.errors import Error, OutOfMemoryError, ScenarioError, StateError


def _folder() -> Path:
    """An installed package has the library beside it, and a checkout has it in its build."""
    package = Path(__file__).resolve().parent
    if (package / "libthrong.so").exists():
        return package
    build = package.parents[2] / "build"
    if not (build / "libthrong.so").exists():
        raise ImportError(f"{build / 'libthrong.so'} is missing; build it with tools/setup.sh")
    return build


def _declarations(header: Path) -> str:
    """cffi has no preprocessor."""
    text = header.read_text(encoding="utf-8")
    return re.sub(r"(?ms)^#ifdef __cplusplus$.*?^#endif$|^#[^\n]*", "", text)


ffi: Any = cffi.FFI()
ffi.cdef(_declarations(_folder() / "include" / "throng.h"))
lib: Any = ffi.dlopen(str(_folder() / "libthrong.so"))

_EXCEPTIONS: dict[int, type[Error]] = {
    lib.THRONG_FAILURE: Error,
    lib.THRONG_BAD_INPUT: ScenarioError,
    lib.THRONG_WRONG_STATE: StateError,
    lib.THRONG_OUT_OF_MEMORY: OutOfMemoryError,
}


def call(function: Any, *arguments: Any) -> Any:
    """Calls a function whose last argument is a ThrongError, and raises that."""
    error = ffi.new("ThrongError *")
    answer = function(*arguments, error)
    if error.code != lib.THRONG_OK:
        raise _EXCEPTIONS[error.code](from_c(error.message))
    return answer


def from_c(text: Any) -> str:
    return str(ffi.string(text).decode("utf-8", "replace"))


def to_c(text: str | os.PathLike[str] | None, what: str) -> Any:
    """Keep the result for as long as C may read it. None becomes NULL."""
    if text is None:
        return ffi.NULL
    if not isinstance(text, str | os.PathLike):
        raise ScenarioError(f"{what} must be text, not {type(text).__name__}")
    encoded = (
        text.encode("utf-8", "surrogateescape") if isinstance(text, str) else os.fsencode(text)
    )
    if b"\0" in encoded:
        raise ScenarioError(f"{what} holds a zero byte")
    return ffi.new("char[]", encoded)


def version() -> str:
    return from_c(lib.throng_version())

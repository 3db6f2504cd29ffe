"""A context of the library, the objects that it owns, and the calls that can fail."""

from __future__ import annotations

import contextlib
import ctypes
import json
import operator
import os
import warnings
import weakref
from collections.abc import Iterator, Sequence
from typing import Any, TypedDict

from ..errors import DeviceError, GfelimWarning, InputError, LimitError
from . import worker
from .library import constant, function, get, struct

Handle = ctypes.c_void_p
_Sink = ctypes.CFUNCTYPE(ctypes.c_bool, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_size_t)
_Observer = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.POINTER(struct("gfe_event")))
_ERRORS = {
    constant("ERROR_INPUT"): InputError,
    constant("ERROR_LIMIT"): LimitError,
    constant("ERROR_DEVICE"): DeviceError,
}
_INTEGERS = (ctypes.c_int, ctypes.c_int64, ctypes.c_uint, ctypes.c_uint64)


class Settings(TypedDict, total=False):
    """The keywords that every function takes."""

    device: str
    """"auto" (the default), "cpu", "cuda", "cuda:N", ..."""
    threads: int
    """By default, every core."""
    memory: int
    """The most bytes that the library may hold; by default, the machine's memory."""
    seed: int
    """Repeats a run's random choices. Results do not depend on it."""
    exact: bool
    """Takes no chance, not even the usual 2^-64."""
    verify: bool
    """Checks the result by an independent computation."""
    checkpoint: str | os.PathLike[str]
    """Saves the work on an ideal or on homology in this file. The same call resumes from it."""
    checkpoint_every: float
    """Seconds between saves; 60 by default."""


def _checked(value: Any, kind: Any, name: str) -> Any:
    """ctypes would cut an integer to size, and a string at a NUL, without a word."""
    if kind in _INTEGERS:
        if not hasattr(value, "__index__"):
            raise TypeError(f"{name} must be an integer, not {value!r}")
        value = operator.index(value)
        if kind(value).value != value:
            raise InputError(f"{name} is {'negative' if value < 0 else 'too large'}")
    elif kind is ctypes.c_char_p and isinstance(value, (str, os.PathLike)):
        value = os.fsencode(value) if name == "path" else str(value).encode()
        if b"\0" in value:
            raise InputError(f"{name} has a NUL character")
    elif kind is ctypes.c_char_p and not isinstance(value, (bytes, type(None))):
        raise TypeError(f"{name} must be a string, not {value!r}")
    return value


def options(name: str, **members: object) -> Any:
    """A pointer to a gfe_NAME_options."""
    kind = struct(f"gfe_{name}_options")
    kinds = dict(kind._fields_)
    checked = {key: _checked(value, kinds[key], key) for key, value in members.items()}
    return ctypes.byref(kind(size=ctypes.sizeof(kind), **checked))


def strings(texts: Sequence[str]) -> ctypes.Array[ctypes.c_char_p]:
    checked = (_checked(text, ctypes.c_char_p, "a text") for text in texts)
    return (ctypes.c_char_p * len(texts))(*checked)


def handles(objects: Sequence[Handle]) -> ctypes.Array[Handle]:
    return (Handle * len(objects))(*objects)


def _free(owned: list[tuple[str, Handle]], kept: int) -> None:
    while len(owned) > kept:
        kind, handle = owned.pop()
        get(f"{kind}_free", handle)


def _warn(message: str) -> None:
    """At the line that called the package."""
    import inspect

    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("gfelim."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, GfelimWarning, stacklevel=level)


class Context:
    """Serves one thread at a time. All that it owns is freed with it."""

    def __init__(self, settings: Settings) -> None:
        for name in settings.keys() - Settings.__annotations__.keys():
            raise TypeError(f"unexpected keyword argument {name!r}")
        self.settings = settings.copy()
        """Those that later calls inherit. A checkpoint belongs to one."""
        checkpoint = self.settings.pop("checkpoint", None)
        interval = self.settings.pop("checkpoint_every", 60)
        if checkpoint is None and "checkpoint_every" in settings:
            raise InputError("checkpoint_every needs a checkpoint")
        self._handle = Handle(get("context_new"))
        if not self._handle:
            raise LimitError("out of memory")
        self._owned = [("context", self._handle)]
        self._release = weakref.finalize(self, _free, self._owned, 0)
        self._release.atexit = False  # another thread may be in a call then
        # Stays set after a call that was interrupted. That may still be running, and holds the
        # context until it ends.
        self.spent = False
        self._kept = False
        self._warnings: list[str] = []
        collected, warning = self._warnings, constant("EVENT_WARNING")

        def observe(_user: int, event: Any) -> None:
            if event.contents.kind == warning:
                collected.append(event.contents.text.decode(errors="replace"))

        self._observer = _Observer(observe)
        get("context_set_observer", self._handle, self._observer, None)
        if checkpoint is not None:
            self.call("context_set_checkpoint", checkpoint, float(interval))
        for name, value in self.settings.items():
            if name == "device":
                self.call("context_set_device", value)
            else:
                setter = function(f"context_set_{name}")
                setter(self._handle, _checked(value, setter.argtypes[1], name))

    def __enter__(self) -> Context:
        return self

    def __exit__(self, *_: object) -> None:
        if not self.spent and not self._kept:
            self._release()

    def keep(self, handle: Handle) -> None:
        """Frees all else, and the devices. The context then lives as long as it is referred to."""
        self._kept = True
        get("context_set_checkpoint", self._handle, None, 0)
        self._owned.sort(key=lambda entry: entry[1] is not self._handle and entry[1] is not handle)
        self._rest()

    def _rest(self) -> None:
        _free(self._owned, 2)
        get("context_set_device", self._handle, b"cpu")

    @contextlib.contextmanager
    def resumed(self) -> Iterator[None]:
        """For more calls after `keep`."""
        try:
            self.call("context_set_device", self.settings.get("device", "auto"))
            yield
        finally:
            if not self.spent:
                self._rest()

    def call(self, name: str, *arguments: object) -> None:
        """Calls gfe_NAME. A pointer among the arguments must keep what it points to alive."""
        callee = function(name)
        checked = list(map(_checked, arguments, callee.argtypes[1:], callee.parameters[1:]))
        self.spent = True
        status = worker.run(
            lambda: callee(self._handle, *checked), lambda: get("context_interrupt", self._handle)
        )
        self.spent = False
        while self._warnings:
            _warn(self._warnings.pop(0))
        if status:
            raise _ERRORS[status](get("context_error", self._handle).decode(errors="replace"))

    def new(self, kind: str) -> Handle:
        """The place for a gfe_KIND."""
        handle = Handle()
        self._owned.append((kind, handle))
        return handle

    def make(self, kind: str, name: str, *arguments: object) -> Handle:
        """Calls a function whose first output is a gfe_KIND."""
        handle = self.new(kind)
        self.call(name, ctypes.byref(handle), *arguments)
        return handle

    def parse(self, kind: str, text: str, *arguments: object) -> Handle:
        encoded = text.encode()
        return self.make(kind, f"{kind}_parse", f"the {kind}", encoded, len(encoded), *arguments)

    def field(self, size: int) -> Handle:
        return self.make("field", "field_new", _checked(size, ctypes.c_uint64, "the field's size"))

    def text(self, name: str, *arguments: object) -> str:
        """What a function writes to its sink."""
        written = bytearray()

        def take(_user: int, start: int, size: int) -> bool:
            try:
                written.extend(ctypes.string_at(start, size))
            except MemoryError:
                return False
            return True

        self.call(name, _Sink(take), None, *arguments)
        return written.decode()

    def json(self, kind: str, handle: Handle | int) -> Any:
        return json.loads(self.text(f"{kind}_write", handle, constant("FORMAT_JSON")))

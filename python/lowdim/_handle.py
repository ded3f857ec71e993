"""A C handle: its errors, its options, and the callbacks that run while it solves."""

import ctypes
import math
import sys
import threading
import warnings
import weakref
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple, NoReturn, TypeAlias

import _lowdim as lib

from ._numbers import exact, to_text

WARNING = "warning: "


class Error(RuntimeError):
    """A failure that no built-in exception describes. `kind` is its name in the C interface."""

    kind: str = "internal"


class LowdimWarning(RuntimeWarning):
    """An input may not be read as its author meant, or a program suits lowdim badly."""


class Progress(NamedTuple):
    """The state of a running solve, in the model's own sense. A figure not yet known is NaN."""

    seconds: float
    incumbent: float
    bound: float
    gap: float
    states: int


Log: TypeAlias = Callable[[str], object]
Watcher: TypeAlias = Callable[[Progress], object]

EXCEPTIONS: dict[int, type[Exception]] = {
    lib.LOWDIM_ERROR_INVALID: ValueError,
    lib.LOWDIM_ERROR_PARSE: ValueError,
    lib.LOWDIM_ERROR_TOO_LARGE: ValueError,
    lib.LOWDIM_ERROR_NOT_CONVEX: ValueError,
    lib.LOWDIM_ERROR_IO: OSError,
    lib.LOWDIM_ERROR_OUT_OF_MEMORY: MemoryError,
}


def sized(struct: Any, **fields: Any) -> Any:
    """A struct of the C interface, with its `size` set."""
    return struct(ctypes.sizeof(struct), **fields)


def c_text(name: str, text: str) -> bytes:
    """Text for C, which would end it at a NUL."""
    if "\0" in text:
        raise ValueError(f"{name} holds a NUL character")
    return text.encode()


def warn(message: str) -> None:
    """Issues a `LowdimWarning` at the line that called into this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, LowdimWarning, stacklevel=level)


def progress_printer() -> Watcher:
    """A watcher that prints a line a second."""
    due = 0.0

    def show(now: Progress) -> None:
        nonlocal due
        if now.seconds >= due:
            due = now.seconds + 1
            print(
                f"{now.seconds:7.1f} s  best {now.incumbent:.10g}  bound {now.bound:.10g}",
                flush=True,
            )

    return show


class Listeners:
    """What the callbacks of a handle share. It does not refer to the `Handle`, which would make a
    cycle and keep a large model alive until the next collection."""

    def __init__(self, pointer: Any) -> None:
        self.pointer = pointer
        self.log: Log | None = None
        self.progress: Watcher | None = None
        self.error: BaseException | None = None
        # Whether a `Function` gave a value that is no double, during the last solve.
        self.has_rounded = False

    def stop(self, error: BaseException | None) -> None:
        """Stops the solve, and keeps the first exception for its caller."""
        if self.error is None:
            self.error = error
        lib.lowdim_cancel(self.pointer)

    def callback(self, prototype: Any, body: Callable[..., object]) -> Any:
        """`body` as a C function, without the `user` argument. It gives 1 where `body` raises."""

        def shielded(_user: object, *arguments: object) -> object:
            try:
                return 1 if self.error is not None else body(*arguments) or 0
            except BaseException as error:  # noqa: BLE001 (`Handle.run` raises it again)
                self.stop(error)
                return 1

        return prototype(shielded)

    def on_log(self, line: bytes) -> None:
        text = line.decode()
        if text.startswith(WARNING):
            warn(text.removeprefix(WARNING))
        elif self.log is not None:
            self.log(text)

    def on_progress(self, state: Any) -> bool:
        if self.progress is None:
            return False
        return bool(self.progress(Progress(*(getattr(state[0], key) for key in Progress._fields))))


class Handle:
    """Owns a `lowdim_problem`. Each call releases the GIL."""

    def __init__(self) -> None:
        self.pointer = lib.lowdim_new()
        weakref.finalize(self, lib.lowdim_free, self.pointer)
        self.listeners = shared = Listeners(self.pointer)
        # Whether the model is a general program. Only those give warnings.
        self.is_program = False
        # Whether an option has asked for a list. Looking for one in vain costs microseconds.
        self.may_list = False
        self._callbacks = {
            "log": shared.callback(lib.lowdim_log_callback, shared.on_log),
            "progress": shared.callback(lib.lowdim_progress_callback, shared.on_progress),
        }
        self._installed = (False, False)
        self._running = threading.Lock()

    def __reduce__(self) -> NoReturn:
        raise TypeError("a lowdim problem cannot be copied or pickled; write it to a file")

    def fail(self, code: int, message: str | None = None) -> NoReturn:
        """Raises the exception for an error code."""
        message = message or lib.lowdim_error_message(self.pointer).decode()
        error = EXCEPTIONS.get(code, Error)(message)
        if isinstance(error, Error):
            error.kind = lib.lowdim_error_name(code).decode()
        raise error

    def call(self, function: Any, *arguments: object) -> None:
        """Calls a function that runs no callback."""
        if code := function(self.pointer, *arguments):
            self.fail(code)

    def get(self, function: Any, *arguments: object) -> Any:
        """The one output of a function, which is its last argument."""
        output = function.argtypes[-1]._type_()
        self.call(function, *arguments, output)
        return output.value

    def set_options(self, options: Mapping[str, object]) -> None:
        """Sets options from text or numbers. None, or an infinity, removes a limit."""
        self.may_list |= "solutions" in options or "within" in options
        for name, value in options.items():
            if value is None or value == math.inf or (name, value) == ("cutoff", -math.inf):
                value = "none"
            text = value if isinstance(value, str) else to_text(exact(name, value))
            self.call(lib.lowdim_set_option, c_text("an option", name), c_text(name, text))

    def run(
        self,
        function: Any,
        *arguments: object,
        log: Log | None = None,
        progress: Watcher | bool | None = None,
    ) -> None:
        """Calls a function that may run callbacks, and raises the exception of any."""
        if not self._running.acquire(blocking=False):
            self.fail(lib.LOWDIM_ERROR_BUSY, "another call is running on the problem")
        shared, usual_hook = self.listeners, sys.unraisablehook
        # Python handles signals only while it runs code on the main thread, so there the progress
        # callback is always on. Ctrl-C is then raised on entry to a callback, before any `try`,
        # and ctypes reports it to this hook.
        hears_signals = threading.current_thread() is threading.main_thread()

        def hook(report: Any) -> None:
            is_here = threading.current_thread() is threading.main_thread()
            if is_here and "ctypes callback" in (report.err_msg or ""):
                shared.stop(report.exc_value)
            else:
                usual_hook(report)

        try:
            shared.log, shared.has_rounded = log, False
            shared.progress = progress_printer() if progress is True else progress or None
            self._install((self.is_program or log is not None, hears_signals or bool(progress)))
            if hears_signals:
                sys.unraisablehook = hook
            code = function(self.pointer, *arguments)
        finally:
            if hears_signals:
                sys.unraisablehook = usual_hook
            error = shared.error
            shared.error = shared.log = shared.progress = None
            if error is not None:
                lib.lowdim_clear_cancel(self.pointer)
            self._running.release()
        if error is not None:
            raise error
        if code:
            self.fail(code)

    def _install(self, wanted: tuple[bool, bool]) -> None:
        if wanted != self._installed:
            for (name, callback), is_on in zip(self._callbacks.items(), wanted, strict=True):
                setter = getattr(lib, f"lowdim_set_{name}_callback")
                self.call(setter, callback if is_on else type(callback)(), None)
            self._installed = wanted

"""Stopping a computation: cancel tokens, progress callbacks and Ctrl-C."""

import atexit
import ctypes
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import NamedTuple, Protocol

from ._abi import Handle, call, name_of
from ._symbols import Symbols


class CancelToken:
    """Stops computations from another thread. Once cancelled, it stays cancelled."""

    def __init__(self) -> None:
        self._handle = call("cancel_token_new")

    def cancel(self) -> None:
        call("cancel_token_cancel", self._handle)

    @property
    def cancelled(self) -> bool:
        return bool(call("cancel_token_is_cancelled", self._handle))


class Progress(NamedTuple):
    """The phase (projection or lifting), a rough fraction of it, and the cells so far."""

    phase: str
    fraction: float
    cells: int


Callback = Callable[[Progress], object]


class Limited(Protocol):
    """A problem, as far as its limits go."""

    _handle: Handle
    _progress: Callback | None
    _symbols: Symbols


class _Running(threading.local):
    """The long call on this thread, which is also the one that its callbacks run on."""

    progress: Callback | None = None
    raised: BaseException | None = None


_running = _Running()


class _Daemons:
    """The long calls on daemon threads.

    At exit, Python kills a thread that comes back to it, and that aborts the process if the thread is in a
    callback. So these calls are stopped first, and their threads end as if by `sys.exit`.
    """

    PATIENCE = 5.0
    """Seconds to wait, since a progress function may block for ever."""

    def __init__(self) -> None:
        self._calls: set[object] = set()
        self._is_exiting = False
        atexit.register(self._stop_all)
        if sys.platform != "win32":
            os.register_at_fork(after_in_child=self._calls.clear)

    def check(self) -> None:
        if self._is_exiting and threading.current_thread().daemon:
            raise SystemExit

    @contextmanager
    def calling(self) -> Iterator[None]:
        ticket = object()
        self._calls.add(ticket)
        try:
            self.check()
            yield
        finally:
            self._calls.discard(ticket)

    def _stop_all(self) -> None:
        self._is_exiting = True
        deadline = time.monotonic() + self.PATIENCE
        while self._calls and time.monotonic() < deadline:
            time.sleep(0.002)


_daemons = _Daemons()


def _report(_data: int, phase: int, fraction: float, cells: int) -> int:
    try:
        _daemons.check()
        if _running.progress is not None and _running.raised is None:
            _running.progress(Progress(name_of("phase", phase), fraction, cells))
    except BaseException as raised:
        _running.raised = raised
    return _running.raised is not None


# Every problem gets this callback, because running Python code is what lets signal handlers run.
REPORT = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_int32, ctypes.c_double, ctypes.c_uint64)(
    _report
)


_UNLIMITED: Handle = call("problem_new", None, None)
call("problem_set_progress", _UNLIMITED, REPORT, None)


def limits_of(problem: Limited | None) -> Handle:
    """Without a problem there are none, but Ctrl-C still works."""
    return _UNLIMITED if problem is None else problem._handle


@contextmanager
def _keeping_signal_exceptions() -> Iterator[None]:
    """Keeps what a signal handler raises on the way into `_report`, which ctypes could only print.

    The handlers are left alone: setting one from Python would replace a host's handler in C for good.
    """
    outer = sys.unraisablehook

    def keep(details: "sys.UnraisableHookArgs") -> None:
        trace = details.exc_traceback
        if trace is not None and trace.tb_frame.f_code is _report.__code__:
            _running.raised = details.exc_value
        else:
            outer(details)

    try:
        sys.unraisablehook = keep
        yield
    finally:
        if sys.unraisablehook is keep:
            sys.unraisablehook = outer


def _precaution() -> AbstractContextManager[None]:
    thread = threading.current_thread()
    if thread is threading.main_thread():
        return _keeping_signal_exceptions()
    return _daemons.calling() if thread.daemon else nullcontext()


@contextmanager
def interruptible(progress: Callback | None) -> Iterator[None]:
    """Surrounds a long call. An exception from a signal handler or `progress` stops it, and is raised."""
    outer = _running.progress
    try:
        _running.progress = progress
        with _precaution():
            yield
    finally:
        raised, _running.raised, _running.progress = _running.raised, None, outer
        if raised is not None:
            raise raised from None


def certificate_of(name: str, handle: Handle, problem: Limited | None) -> str:
    """Calls one of the functions that certify, under the problem's present limits."""
    with interruptible(problem._progress if problem else None):
        return str(call(name, handle, limits_of(problem)))

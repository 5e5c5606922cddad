"""subcad leaves the interpreter's signals and its exit alone. Each host is a process of its own."""

import subprocess
import sys
import textwrap
from importlib import metadata

import pytest

import subcad

# FLINT would factor this for minutes.
PRELUDE = """
import ctypes, os, signal, sys, threading, time
import subcad

endless = subcad.Problem("x^5040 - 1 > 0", time_limit=100, memory_limit=10**9)
"""


def host(program):
    """The exit status, the output and the errors."""
    command = [sys.executable, "-c", PRELUDE + textwrap.dedent(program)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)
    return done.returncode, done.stdout.strip(), done.stderr


def test_a_handler_that_was_set_in_c_stays():
    """Sage's cysignals sets its handler so, behind the one that Python knows of."""
    program = """
        signal.signal(signal.SIGINT, signal.default_int_handler)
        libc = ctypes.CDLL(None)
        libc.signal(signal.SIGINT, libc._exit)
        subcad.decide("exists x: x^2 = 2")
        signal.raise_signal(signal.SIGINT)
    """
    assert host(program) == (2, "", "")


@pytest.mark.parametrize("name", ["SIGTERM", "SIGALRM", "SIGINT"])
def test_an_exception_from_any_handler_stops_the_call(name):
    program = f"""
        signal.signal(signal.{name}, lambda *_: sys.exit(7))
        hook = sys.unraisablehook
        threading.Timer(0.2, os.kill, [os.getpid(), signal.{name}]).start()
        try:
            endless.count()
        finally:
            print(sys.unraisablehook is hook, subcad.Problem("x > 0").count().cells)
    """
    assert host(program) == (7, "True 3", "")


def test_other_unraisable_exceptions_reach_the_hosts_hook():
    program = """
        sys.unraisablehook = lambda details: print(details.exc_type.__name__)

        class Faulty:
            def __del__(self):
                raise EOFError

        print(subcad.Problem("x > 0", progress=lambda _: Faulty()).count().cells)
    """
    status, output, errors = host(program)
    assert (status, set(output.split()), errors) == (0, {"EOFError", "3"}, "")


@pytest.mark.parametrize(
    "work", ["endless.count()", "while True: subcad.Problem('x > 0', progress=report).count()"]
)
def test_the_interpreter_exits_while_a_daemon_thread_is_in_a_call(work):
    program = f"""
        started = threading.Event()

        def report(_):
            started.set()
            time.sleep(0.01)

        def work():
            endless.set(progress=report)
            {work}

        class SlowExit:
            def __del__(self, sleep=time.sleep):
                sleep(0.3)

        sys.modules["slow"] = SlowExit()
        threading.Thread(target=work, daemon=True).start()
        started.wait()
    """
    assert host(program) == (0, "", "")


def test_the_wheel_carries_both_commands():
    commands = {file.name: file.locate() for file in metadata.files("subcad") if file.parent.name == "bin"}
    assert sorted(commands) == ["subcad", "subcad-check"]
    for command in commands.values():
        assert subcad.__version__ in subprocess.check_output([command, "--version"], text=True)

"""Incremental solving."""

import ctypes
from collections.abc import Sequence
from typing import Any

from ._abi import call, items
from ._control import interruptible
from ._problem import Problem
from ._results import Decision


class Solver:
    """A stack of assertions. Each is a `Problem`, or a formula as that takes it. Keywords are its options.

    `with solver:` opens a scope and closes it again.
    """

    def __init__(self, **options: Any) -> None:
        self._handle, self._options = call("solver_new"), Problem(**options)
        self._asserted: list[tuple[Any, Problem]] = []
        self._scopes: list[int] = []

    def set(self, **options: Any) -> "Solver":
        """As `Problem.set`."""
        self._options.set(**options)
        return self

    def _problem(self, formula: Any) -> Problem:
        if isinstance(formula, Problem):
            self._options._symbols.absorb(formula._symbols)
            return formula
        problem = Problem()
        problem._symbols = self._options._symbols
        problem.add_formula(formula)
        self._options._symbols = problem._symbols
        return problem

    def add(self, *formulas: Any) -> None:
        """Asserts each."""
        for formula, problem in [(formula, self._problem(formula)) for formula in formulas]:
            call("solver_assert", self._handle, problem._handle)
            self._asserted.append((formula, problem))

    def push(self) -> None:
        call("solver_push", self._handle)
        self._scopes.append(len(self._asserted))

    def pop(self) -> None:
        """Takes back what was asserted since the last `push`."""
        call("solver_pop", self._handle)
        del self._asserted[self._scopes.pop() :]

    def __enter__(self) -> "Solver":
        self.push()
        return self

    def __exit__(self, *_: object) -> None:
        self.pop()

    def _ask(self, name: str, assumptions: Sequence[Problem]) -> Any:
        handles = (ctypes.c_void_p * len(assumptions))(*(each._handle._as_parameter_ for each in assumptions))
        with interruptible(self._options._progress):
            return call(name, self._handle, handles, len(assumptions), self._options._handle)

    def check(self, *assumptions: Any) -> Decision:
        """Whether the assertions and these assumptions can all be true."""
        assumed = [self._problem(each) for each in assumptions]
        answer = self._ask("solver_check_answer", assumed)
        problems = [problem for _, problem in self._asserted] + assumed
        booleans = [name for problem in problems for name in problem._booleans()]
        return Decision._of(answer, self._options, booleans, self._options._symbols)

    def core(self, *assumptions: Any) -> list[Any] | None:
        """Some assertions and assumptions, as they were given, that cannot all be true, or None."""
        numbers = self._ask("solver_core", [self._problem(each) for each in assumptions])
        given = [*(formula for formula, _ in self._asserted), *assumptions]
        return None if numbers is None else [given[number] for number in items(numbers, "integer")]


class Script:
    """An SMT-LIB solver. Keywords are as for `Problem.set`. At a limit, `check-sat` says `unknown`."""

    def __init__(self, **options: Any) -> None:
        self._handle, self._options = call("script_new"), Problem(**options)

    def run(self, commands: str) -> str:
        """The responses to some whole commands. A bad one gets `(error ...)`."""
        with interruptible(self._options._progress):
            return str(call("script_run", self._handle, commands, self._options._handle))

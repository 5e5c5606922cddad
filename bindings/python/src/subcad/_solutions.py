"""The solutions of a problem, and their number as parameters vary."""

import ctypes
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from ._abi import Handle, call, strings
from ._control import interruptible
from ._errors import InputError
from ._numbers import Polynomial, Real, polynomials, reals
from ._point import Point
from ._results import Elimination
from ._shape import Svg
from ._symbols import Symbols


def _count(code: int) -> int | float:
    return math.inf if code < 0 else code


def _point(names: Handle, values: Handle, symbols: Symbols) -> Point:
    return Point(zip(strings(names), reals(values), strict=True), symbols)


@dataclass(frozen=True)
class Solutions:
    """Iterating gives the `points`, which are in ascending order.

    If there are infinitely many, `count` is `math.inf` and `cases` has their set in the cylindrical form.
    """

    count: int | float
    points: tuple[Point, ...]
    cases: Elimination | None

    @classmethod
    def _of(cls, handle: Handle, symbols: Symbols) -> "Solutions":
        code, cases = call("solutions_count", handle), call("solutions_cases", handle)
        found = (call("solutions_point", handle, at) for at in range(code))
        points = tuple(_point(names, values, symbols) for names, values in found)
        return cls(_count(code), points, cases and Elimination(cases, True, symbols))

    def __iter__(self) -> Iterator[Point]:
        if self.cases is not None:
            raise InputError("there are infinitely many solutions; see `cases`")
        return iter(self.points)


@dataclass(frozen=True)
class Region:
    """The values of the parameters with `count` solutions, which may be `math.inf`. `sample` is one."""

    count: int | float
    formula: Elimination
    sample: Point


@dataclass(frozen=True)
class Classification:
    """One region for each count that occurs, in ascending order.

    Unless it is `exact`, it holds where no polynomial of the `boundary` is zero. With one parameter,
    `thresholds` has the values at which the count changes.
    """

    regions: tuple[Region, ...]
    exact: bool
    boundary: tuple[Polynomial, ...]
    thresholds: tuple[Real, ...]
    _handle: Handle = field(repr=False)
    _problem: Any = field(repr=False)

    @classmethod
    def _of(cls, handle: Handle, exact: bool, problem: Any) -> "Classification":
        symbols = problem._symbols

        def region(at: int) -> Region:
            code, formula, names, values = call("classification_region", handle, at)
            return Region(_count(code), Elimination(formula, exact, symbols), _point(names, values, symbols))

        regions = tuple(map(region, range(call("classification_length", handle))))
        boundary = polynomials(call("classification_boundary", handle), symbols)
        thresholds = tuple(reals(call("classification_thresholds", handle)))
        return cls(regions, exact, boundary, thresholds, handle, problem)

    def plot(self, title: str | None = None, window: Sequence[float] | None = None) -> Svg:
        """Draws one or two parameters, coloured by count. `window` is left and right, then bottom and top."""
        if window is not None and len(window) not in (2, 4):
            raise InputError("the window takes the least and greatest value of each parameter")
        ends = None if window is None else (ctypes.c_double * 4)(*[*window, 0, 1][:4])
        with interruptible(self._problem._progress):
            return Svg(call("classification_plot", self._handle, title, ends, self._problem._handle))

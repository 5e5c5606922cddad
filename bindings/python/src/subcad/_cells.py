"""Cells, stored or streamed."""

import bisect
import math
import os
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, overload

from ._abi import Handle, call, name_of, strings
from ._arrays import CellArrays, blank, filled, gathered
from ._control import Callback, Limited, certificate_of, interruptible, limits_of
from ._declarations import SIGN_UNKNOWN
from ._errors import Error, InputError
from ._numbers import Polynomial, Real, polynomials, reals, run
from ._point import Place, Point, Sample, point_of
from ._symbols import Symbols

# Cells are fetched in runs, since getting ready for Ctrl-C costs more than one cell does.
_RUN = 64


@dataclass(frozen=True)
class Plan:
    """What the engine used, and why. Indices and sample points follow `variables`."""

    variables: tuple[str, ...]
    projection: str
    invariance: str
    reasons: tuple[str, ...]

    @classmethod
    def _of(cls, handle: Handle) -> "Plan":
        projection, invariance = (
            name_of(group, call("plan_" + group, handle)) for group in ("projection", "invariance")
        )
        return cls(
            strings(call("plan_variables", handle)),
            projection,
            invariance,
            strings(call("plan_reasons", handle)),
        )


@dataclass(frozen=True)
class Counts:
    """How many cells a sub-CAD has. The counts of its shards add up to its own."""

    cells: int
    true: int
    vertical: int
    by_dimension: tuple[int, ...]
    by_level: tuple[int, ...]

    @classmethod
    def _of(cls, handle: Handle) -> "Counts":
        cells, true, vertical = call("counts_totals", handle)
        return cls(
            cells,
            true,
            vertical,
            tuple(call("counts_by_dimension", handle)),
            tuple(call("counts_by_level", handle)),
        )

    def __add__(self, other: "Counts") -> "Counts":
        def added(a: tuple[int, ...], b: tuple[int, ...]) -> tuple[int, ...]:
            return tuple(map(sum, zip(a, b, strict=True)))

        totals = self.cells + other.cells, self.true + other.true, self.vertical + other.vertical
        return Counts(
            *totals, added(self.by_dimension, other.by_dimension), added(self.by_level, other.by_level)
        )


class Section(NamedTuple):
    """The `root`-th distinct real root of `polynomial` in one variable, from 1."""

    polynomial: Polynomial
    root: int


class Cell:
    """A connected set on which the decomposition's invariance holds."""

    def __init__(self, handle: Handle, symbols: Symbols) -> None:
        self._handle, self._symbols = handle, symbols

    @property
    def variables(self) -> tuple[str, ...]:
        return strings(call("cell_variables", self._handle))

    @property
    def index(self) -> tuple[int, ...]:
        """The position in each stack of the complete CAD, from 1. An even entry is a section."""
        return tuple(call("cell_index", self._handle))

    @property
    def dimension(self) -> int:
        return int(call("cell_dimension", self._handle))

    @property
    def truth(self) -> bool:
        return bool(call("cell_truth", self._handle))

    @property
    def truths(self) -> tuple[bool, ...]:
        """Of each formula."""
        return tuple(map(bool, call("cell_truths", self._handle)))

    @property
    def signs(self) -> tuple[int | None, ...]:
        """Of each of `Problem.polynomials`: -1, 0 or 1, or None where the sign is not kept invariant."""
        return tuple(None if sign == SIGN_UNKNOWN else sign for sign in call("cell_signs", self._handle))

    @property
    def vertical(self) -> bool:
        """Whether the constraint vanishes identically over the cell's base."""
        return bool(call("cell_is_vertical", self._handle))

    @property
    def approximate_sample(self) -> tuple[float, ...]:
        """The error in a coordinate x is at most 1e-10 * max(1, |x|)."""
        return tuple(call("cell_approximate_sample", self._handle))

    @property
    def sample(self) -> Sample:
        """A tuple of `Real`s in the order of `variables`. Where a point is wanted, it goes by name."""
        return Sample._of(self.variables, reals(call("cell_sample", self._handle)), self._symbols)

    @property
    def point(self) -> Point:
        """The sample, by name."""
        return self.sample.point

    def sign(self, polynomial: Any) -> int:
        """The exact sign at the sample. That of a new polynomial may differ elsewhere in the cell."""
        return self.point.sign(polynomial)

    def value(self, polynomial: Any) -> Real:
        """The exact value at the sample."""
        return self.point.value(polynomial)

    def satisfies(self, formula: Any) -> bool:
        """Whether a formula is true at the sample."""
        return self.point.satisfies(formula)

    @property
    def description(self) -> str:
        return str(call("cell_description", self._handle))

    def bounds(self, level: int) -> tuple[Section | None, Section | None]:
        """The ends in variable number `level`, or None if infinite. A section is both of its ends."""
        lower, lower_root, upper, upper_root = call("cell_bounds", self._handle, level)
        return lower and Section(Polynomial._of(lower, self._symbols), lower_root), upper and Section(
            Polynomial._of(upper, self._symbols), upper_root
        )

    def _identity(self) -> tuple[object, ...]:
        return self.index, self.variables, self.description

    def __eq__(self, other: object) -> bool:
        """Cells are equal if they have the same variables, index and bounds."""
        return self._identity() == other._identity() if isinstance(other, Cell) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        return f"<Cell {self.index}: {self.description}>"


class Decomposition(Sequence[Cell]):
    """A stored sub-CAD: a sequence of cells in the order of their indices."""

    def __init__(self, handle: Handle, problem: Limited | None, symbols: Symbols) -> None:
        self._handle, self._problem, self._symbols = handle, problem, symbols

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a file that `load` reads. It is replaced only once it is whole."""
        call("decomposition_save", self._handle, os.fspath(path))

    @classmethod
    def load(cls, path: str | os.PathLike[str], problem: Limited | None = None) -> "Decomposition":
        """Reads a file without projecting or lifting. A problem lends its limits, threads and symbols."""
        with interruptible(problem._progress if problem else None):
            handle = call("decomposition_load", os.fspath(path), limits_of(problem))
        return cls(handle, problem, problem._symbols if problem else Symbols())

    def __contains__(self, cell: object) -> bool:
        if not isinstance(cell, Cell):
            return False
        at = bisect.bisect_left(self, cell.index, key=lambda each: each.index)
        return self[at : at + 1] == [cell]

    @property
    def variables(self) -> tuple[str, ...]:
        """The problem's. Coordinates without names are given in this order."""
        return strings(call("decomposition_inputs", self._handle)[0])

    @property
    def polynomials(self) -> tuple[Polynomial, ...]:
        """The problem's, in the order of a cell's signs."""
        return polynomials(call("decomposition_inputs", self._handle)[1], self._symbols)

    def __len__(self) -> int:
        return int(call("decomposition_length", self._handle))

    @overload
    def __getitem__(self, at: int) -> Cell: ...
    @overload
    def __getitem__(self, at: slice) -> list[Cell]: ...
    def __getitem__(self, at: int | slice) -> Cell | list[Cell]:
        chosen = range(len(self))[at]
        return (
            Cell(call("decomposition_cell", self._handle, chosen), self._symbols)
            if isinstance(chosen, int)
            else [self[each] for each in chosen]
        )

    def arrays(self) -> CellArrays:
        """All the cells as NumPy arrays, with no object for each."""
        widths = call("decomposition_widths", self._handle)
        return filled(len(self), widths, "decomposition_fill", self._handle, 0)

    @property
    def counts(self) -> Counts:
        return Counts._of(call("decomposition_counts", self._handle))

    @property
    def plan(self) -> Plan:
        return Plan._of(call("decomposition_plan", self._handle))

    @property
    def layers(self) -> int:
        return int(call("decomposition_layers", self._handle))

    def add_layer(self) -> bool:
        """Adds the next layer, under the problem's present limits. False if there is none left."""
        with interruptible(self._problem._progress if self._problem else None):
            return bool(call("decomposition_add_layer", self._handle, limits_of(self._problem)))

    def certificate(self) -> str:
        """A proof that the cells are just the solutions. It needs `invariance="local", solutions=True`."""
        return certificate_of("decomposition_certificate", self._handle, self._problem)

    def locate(self, point: Place) -> Cell | None:
        """The cell that holds the point, unless the sub-CAD omits it."""
        if isinstance(point, str):
            at = call("decomposition_locate", self._handle, point)
        else:
            at = run(
                "decomposition_locate_point", self._handle, point_of(point, self.variables, self._symbols)
            )
        return None if at < 0 else self[int(at)]

    def __repr__(self) -> str:
        return f"<Decomposition of {len(self)} cells in {' < '.join(self.plan.variables)}>"


class Stream(Iterator[Cell]):
    """The cells of a sub-CAD in the order of their indices, computed as they are asked for."""

    def __init__(self, handle: Handle, progress: Callback | None, symbols: Symbols) -> None:
        self._handle, self._progress, self._symbols = handle, progress, symbols
        self._ready: deque[Handle | Error | None] = deque()

    def __next__(self) -> Cell:
        if not self._ready:
            with interruptible(self._progress):
                try:
                    self._ready.extend(call("stream_next", self._handle) for _ in range(_RUN))
                except Error as error:
                    self._ready.append(error)
        ready = self._ready.popleft()
        if isinstance(ready, Handle):
            return Cell(ready, self._symbols)
        raise ready or StopIteration

    def arrays(self, limit: int | None = None) -> CellArrays:
        """The remaining cells as NumPy arrays, or the next `limit` of them. At the end there are no rows."""
        if limit is not None and limit < 0:
            raise InputError(f"limit must not be negative, but is {limit}")
        most, widths = math.inf if limit is None else limit, call("stream_widths", self._handle)
        # Iteration may have fetched some cells already.
        early = blank(int(min(most, sum(isinstance(each, Handle) for each in self._ready))), *widths)
        for row in range(len(early)):
            cell = next(self)
            early.index[row], early.approximate_sample[row] = cell.index, cell.approximate_sample
            early.signs[row] = call("cell_signs", cell._handle)
            early.dimension[row], early.truth[row] = cell.dimension, cell.truth
        if self._ready and len(early) < most:
            next(self, None)
        with interruptible(self._progress):
            return gathered(early, lambda rows: filled(rows, widths, "stream_fill", self._handle), most)

    @property
    def counts(self) -> Counts:
        """The cells computed so far. Once the stream has ended, that is all of them."""
        return Counts._of(call("stream_counts", self._handle))

    @property
    def plan(self) -> Plan:
        return Plan._of(call("stream_plan", self._handle))

    @property
    def polynomials(self) -> tuple[Polynomial, ...]:
        """In the order of a cell's signs. With quantifiers, those of an equivalent formula without any."""
        return polynomials(call("stream_polynomials", self._handle), self._symbols)

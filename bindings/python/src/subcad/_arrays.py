"""Many cells at once, as NumPy arrays."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any

from ._abi import call

if TYPE_CHECKING:
    from numpy.typing import NDArray

# A stream's length is not known, so its rows come in blocks, which grow to this size.
_LARGEST_BLOCK = 1 << 18


@dataclass(frozen=True, eq=False)
class CellArrays:
    """One row for each cell, with the names that `Cell` uses. A sign that is not kept invariant is 2."""

    index: "NDArray[Any]"
    approximate_sample: "NDArray[Any]"
    signs: "NDArray[Any]"
    dimension: "NDArray[Any]"
    truth: "NDArray[Any]"

    def __len__(self) -> int:
        return len(self.truth)

    def _columns(self) -> list["NDArray[Any]"]:
        return [getattr(self, field.name) for field in fields(self)]


def _numpy() -> Any:
    try:
        import numpy
    except ImportError as error:
        raise ImportError("arrays of cells need NumPy: pip install 'subcad[numpy]'") from error
    return numpy


def blank(rows: int, variables: int, polynomials: int) -> CellArrays:
    empty = _numpy().empty
    return CellArrays(
        empty((rows, variables), "uint32"),
        empty((rows, variables), "float64"),
        empty((rows, polynomials), "int8"),
        empty(rows, "uint32"),
        empty(rows, "bool"),
    )


def filled(rows: int, widths: Sequence[int], function: str, *source: Any) -> CellArrays:
    """Up to `rows` cells, from a C function that takes `source` first."""
    columns = blank(rows, *widths)._columns()
    count = call(function, *source, rows, *widths, *(column.ctypes.data for column in columns))
    return CellArrays(*(column[:count] for column in columns))


def joined(parts: Sequence[CellArrays]) -> CellArrays:
    return CellArrays(*map(_numpy().concatenate, zip(*(part._columns() for part in parts), strict=True)))


def gathered(start: CellArrays, fetch: Callable[[int], CellArrays], limit: float) -> CellArrays:
    """`start`, then what `fetch` gives until it ends or there are `limit` rows."""
    parts, count = [start], len(start)
    while count < limit and (part := fetch(int(min(limit - count, max(count, 1024), _LARGEST_BLOCK)))):
        parts.append(part)
        count += len(part)
    return joined(parts)

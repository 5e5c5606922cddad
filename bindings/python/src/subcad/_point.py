"""Exact points whose coordinates go by name."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ._abi import Handle, call
from ._errors import InputError
from ._formula import Formula
from ._numbers import Real, run
from ._symbols import Symbols, is_from_sage, is_variable
from ._text import cleared


class Point(dict[str, Any]):
    """Exact values by the names of variables. A SymPy symbol serves as a key too.

    A value is anything that makes a `Real`, but a float is taken as the decimal that it prints as. A truth
    value stands for an SMT-LIB Bool.
    """

    def __init__(
        self, values: Mapping[Any, Any] | Iterable[tuple[Any, Any]] = (), symbols: Symbols | None = None
    ) -> None:
        self._symbols: Symbols = (symbols or getattr(values, "_symbols", Symbols())).copy()
        super().__init__((self._symbols.name(key), _exact(value)) for key, value in dict(values).items())

    def _key(self, key: Any) -> Any:
        return self._symbols.name(key) if is_variable(key) or is_from_sage(key) else key

    def __getitem__(self, key: Any) -> Any:
        return super().__getitem__(self._key(key))

    def __setitem__(self, key: Any, value: Any) -> None:
        super().__setitem__(self._key(key), _exact(value))

    def __contains__(self, key: Any) -> bool:
        return super().__contains__(self._key(key))

    def get(self, key: Any, default: Any = None) -> Any:
        return super().get(self._key(key), default)

    def __reduce__(self) -> Any:
        return Point, (dict(self), self._symbols)

    def _handle(self) -> Handle:
        point: Handle = call("point_new", None, None)
        for name, value in self.items():
            call("point_set", point, name, Real(2 * value - 1 if isinstance(value, bool) else value)._handle)
        return point

    def sign(self, polynomial: Any) -> int:
        """-1, 0 or 1, exactly. The polynomial is text, a `Polynomial` or a SymPy expression."""
        return int(run("point_sign", self._handle(), cleared(polynomial, self._symbols.copy())[0]._handle))

    def value(self, polynomial: Any) -> Real:
        multiple, denominator = cleared(polynomial, self._symbols.copy())
        value = Real._of(run("point_value", self._handle(), multiple._handle))
        return value if denominator == 1 else value / denominator

    def satisfies(self, formula: Any) -> bool:
        """Whether a formula is true here. It is anything that makes a `Formula`, and may have quantifiers."""
        tree = Formula._read(formula, self._symbols.copy())
        return bool(run("point_satisfies", self._handle(), tree._handle))

    def to_sympy(self) -> dict[Any, Any]:
        """By symbol, as `subs` takes it."""
        import sympy

        return {self._symbols.symbol(name): sympy.sympify(value) for name, value in self.items()}


def _exact(value: Any) -> Any:
    return value if isinstance(value, bool) else Real(str(value) if isinstance(value, float) else value)


class Sample(tuple[Real, ...]):
    """Coordinates in some order, which know their names: `point` has them by name."""

    point: Point

    @classmethod
    def _of(cls, names: Sequence[str], values: Sequence[Real], symbols: Symbols) -> "Sample":
        sample = cls(values)
        sample.point = Point(zip(names, values, strict=True), symbols)
        return sample


Place = str | Sequence[Any] | Mapping[Any, Any]


def point_of(place: Place, variables: Sequence[str], symbols: Symbols) -> Handle:
    """Coordinates without names are in the order of `variables`."""
    if isinstance(place, Sample | Mapping):
        return Point(place.point if isinstance(place, Sample) else place, symbols)._handle()
    # Commas within brackets belong to a term, as in root(t^2 - 2, t, 1).
    values = re.split(r",(?![^()]*\))", place) if isinstance(place, str) else list(place)
    if len(values) != len(variables):
        needed = f"{len(variables)} variables: {', '.join(variables)}"
        raise InputError(f"the point has {len(values)} coordinates, but there are {needed}")
    return Point(zip(variables, values, strict=True), symbols)._handle()

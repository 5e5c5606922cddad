"""Exact numbers and polynomials."""

import ctypes
import math
import numbers
import operator
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ._abi import Handle, call, items, strings
from ._control import REPORT, Limited, interruptible, limits_of
from ._errors import InputError
from ._symbols import Symbols, is_from_sage, listed


def run(name: str, *inputs: Any) -> Any:
    """A call on numbers, which Ctrl-C stops."""
    with interruptible(None):
        return call(name, *inputs)


class Polynomial:
    """Integer coefficients by tuples of exponents, in named variables."""

    def __init__(self, variables: Sequence[Any], terms: Mapping[tuple[int, ...], int]) -> None:
        self._symbols = Symbols()
        self._handle = call("polynomial_new", listed(map(self._symbols.name, variables)))
        for exponents, coefficient in terms.items():
            if not all(0 <= exponent < 2**32 for exponent in exponents):
                raise InputError(f"the exponents {exponents} are out of range")
            magnitude = abs(coefficient).to_bytes((coefficient.bit_length() + 7) // 8, "little")
            powers, sign = (
                (ctypes.c_uint32 * len(exponents))(*exponents),
                (coefficient > 0) - (coefficient < 0),
            )
            call("polynomial_add_term", self._handle, powers, len(exponents), sign, magnitude, len(magnitude))

    @classmethod
    def _of(cls, handle: Handle, symbols: Symbols | None = None) -> "Polynomial":
        polynomial = cls.__new__(cls)
        polynomial._handle, polynomial._symbols = handle, symbols or Symbols()
        return polynomial

    @classmethod
    def parse(cls, text: str) -> "Polynomial":
        """Reads text such as "x^2 - 2*y"."""
        handle, denominator = call("polynomial_parse", text)
        if Real._of(denominator) != 1:
            raise InputError("the coefficients must be integers")
        return cls._of(handle)

    @property
    def variables(self) -> tuple[str, ...]:
        return strings(call("polynomial_variables", self._handle))

    @property
    def terms(self) -> dict[tuple[int, ...], int]:
        terms = {}
        for term in range(call("polynomial_term_count", self._handle)):
            sign, magnitude = call("polynomial_coefficient", self._handle, term)
            terms[tuple(call("polynomial_exponents", self._handle, term))] = sign * int.from_bytes(
                magnitude, "little"
            )
        return terms

    def real_roots(self) -> tuple["Real", ...]:
        """Of a polynomial in one variable: the distinct ones, in ascending order."""
        return reals(run("polynomial_real_roots", self._handle, limits_of(None)))

    def root_between(self, lower: Any, upper: Any) -> "Real":
        """Of a polynomial in one variable: the one root in this closed interval."""
        ends = Real(lower)._handle, Real(upper)._handle
        return Real._of(run("polynomial_root_between", self._handle, *ends, limits_of(None)))

    def to_sympy(self) -> Any:
        """A SymPy expression, in the symbols that the problem was given, or else in plain ones."""
        import sympy

        symbols = [self._symbols.symbol(name) for name in self.variables]
        return sympy.Add(
            *(
                coefficient * sympy.Mul(*map(sympy.Pow, symbols, exponents))
                for exponents, coefficient in self.terms.items()
            )
        )

    def __str__(self) -> str:
        return str(call("polynomial_text", self._handle))

    def __repr__(self) -> str:
        return f"<Polynomial {self}>"


def _exact(value: Any) -> "Real | None":
    return Real(value) if isinstance(value, Real | numbers.Rational) else None


def _arithmetic(
    name: str, inexact: Callable[[Any, Any], Any]
) -> tuple[Callable[["Real", Any], Any], Callable[["Real", Any], Any]]:
    """An operator and its reflection. As with a Fraction, a float makes the result a float."""

    def apply(a: Any, b: Any) -> Any:
        if isinstance(a, float | complex) or isinstance(b, float | complex):
            return inexact(*(float(each) if isinstance(each, Real) else each for each in (a, b)))
        a, b = _exact(a), _exact(b)
        if a is None or b is None:
            return NotImplemented
        if inexact is operator.truediv and not b:
            raise ZeroDivisionError("division by zero")
        return Real._of(run(name, a._handle, b._handle))

    return apply, lambda self, other: apply(other, self)


def _comparison(holds: Callable[[Any, Any], bool]) -> Callable[["Real", Any], bool]:
    def compare(self: "Real", other: Any) -> Any:
        if isinstance(other, float | Decimal) and not Decimal(other).is_finite():
            return holds(0.0, float(other))
        if not isinstance(other, Real | numbers.Rational | float | Decimal):
            return NotImplemented
        return holds(run("real_compare", self._handle, Real(other)._handle), 0)

    return compare


class Real:
    """An exact real algebraic number, which is ordered and hashable and does arithmetic like a Fraction.

    It is made from an int, a Fraction, a float, text such as "1 + sqrt(2)", or a number of SymPy or Sage.
    Decimals and comparisons are cheap. The exact forms, and so `hash`, take resultants, once. Each
    operation obeys the limits of the problem that the number came from.
    """

    _handle: Handle

    def __init__(self, value: Any = 0) -> None:
        if is_from_sage(value):
            value = _from_sage(value)
        if isinstance(value, numbers.Rational | float | Decimal):
            exact = Fraction(value) if isinstance(value, float | Decimal) else value
            above, below = int(exact.numerator), int(exact.denominator)
            # Python refuses to print a long integer.
            if max(abs(above), below).bit_length() > 2000:
                value = Polynomial(["x"], {(1,): below, (0,): -above}).real_roots()[0]
            else:
                value = f"{above}/{below}"
        if not isinstance(value, Real):
            value = Real._of(run("real_parse", str(value), limits_of(None)))
        self._handle = value._handle

    @classmethod
    def _of(cls, handle: Handle) -> "Real":
        real = cls.__new__(cls)
        real._handle = call("real_with_progress", handle, REPORT, None)
        return real

    def with_limits(self, problem: Limited | None) -> "Real":
        """The same number under this problem's time limit, memory limit and token, or under none."""
        return Real._of(call("real_with_limits", self._handle, problem and problem._handle))

    def __float__(self) -> float:
        return float(run("real_to_double", self._handle))

    def decimal(self, digits: int) -> str:
        """With this many digits after the point, and an error below a unit of the last."""
        return str(run("real_decimal", self._handle, digits))

    def to_radicals(self) -> str | None:
        """Text such as "3/2", "1 - sqrt(2)" or "2^(1/3)", if it has such a form."""
        text = run("real_radicals", self._handle)
        return None if text is None else str(text)

    def enclosure(self, bits: int) -> tuple[Fraction, Fraction]:
        """A closed interval that holds the number, and is at most 2**-bits wide."""
        lower, upper = (
            Real._of(end).isolating_interval[0] for end in run("real_enclosure", self._handle, bits)
        )
        return lower, upper

    @property
    def minimal_polynomial(self) -> Polynomial:
        return Polynomial._of(run("real_minimal_polynomial", self._handle))

    @property
    def root_number(self) -> int:
        """Which real root of the minimal polynomial it is, from 1."""
        return int(run("real_root_number", self._handle))

    @property
    def isolating_interval(self) -> tuple[Fraction, Fraction]:
        """Holds just this root of the minimal polynomial. The ends are equal for a rational number."""
        if (rational := self.as_fraction()) is not None:
            return rational, rational
        lower, upper = run("real_isolating_interval", self._handle)
        return Fraction(lower), Fraction(upper)

    def as_fraction(self) -> Fraction | None:
        """The number, if it is rational."""
        terms = self.minimal_polynomial.terms
        return Fraction(-terms.get((0,), 0), terms[1,]) if max(terms) == (1,) else None

    def to_sympy(self) -> Any:
        """A SymPy `Rational` or `CRootOf`. `sympy.sympify` gives the same."""
        import sympy

        if (rational := self.as_fraction()) is not None:
            return sympy.Rational(rational.numerator, rational.denominator)
        return sympy.CRootOf(sympy.Poly(self.minimal_polynomial.to_sympy()), self.root_number - 1)

    _sympy_ = to_sympy

    def to_sage(self) -> Any:
        """An element of Sage's `AA`. `AA(number)` gives the same."""
        from sage.rings.integer_ring import ZZ
        from sage.rings.qqbar import AA

        polynomial = ZZ["x"]({power: weight for (power,), weight in self.minimal_polynomial.terms.items()})
        return polynomial.roots(AA, multiplicities=False)[self.root_number - 1]

    def _algebraic_(self, field: Any) -> Any:
        return field(self.to_sage())

    __eq__, __lt__, __le__ = _comparison(operator.eq), _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)
    __add__, __radd__ = _arithmetic("real_add", operator.add)
    __sub__, __rsub__ = _arithmetic("real_subtract", operator.sub)
    __mul__, __rmul__ = _arithmetic("real_multiply", operator.mul)
    __truediv__, __rtruediv__ = _arithmetic("real_divide", operator.truediv)

    def __hash__(self) -> int:
        rational = self.as_fraction()
        irrational = frozenset(self.minimal_polynomial.terms.items()), self.root_number
        return hash(irrational if rational is None else rational)

    def __pow__(self, exponent: Any) -> Any:
        """An exponent that is a Fraction takes the real root."""
        if isinstance(exponent, float):
            return float(self) ** exponent
        exponent = exponent.as_fraction() if isinstance(exponent, Real) else exponent
        if not isinstance(exponent, numbers.Rational):
            return NotImplemented
        if int(exponent.numerator) < 0 and not self:
            raise ZeroDivisionError("division by zero")
        return Real._of(run("real_power", self._handle, int(exponent.numerator), int(exponent.denominator)))

    def __rpow__(self, base: Any) -> Any:
        return base ** float(self) if isinstance(base, float) else Real(base) ** self

    def __bool__(self) -> bool:
        return self != 0

    def __neg__(self) -> "Real":
        return Real(self * -1)

    def __pos__(self) -> "Real":
        return self

    def __abs__(self) -> "Real":
        return -self if self < 0 else self

    def __floor__(self) -> int:
        candidate = math.floor(self.enclosure(1)[1])
        return candidate - (self < candidate)

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __trunc__(self) -> int:
        return math.ceil(self) if self < 0 else math.floor(self)

    __int__ = __trunc__

    def __round__(self, digits: int | None = None) -> Any:
        """To even, as for a Fraction."""
        unit = Fraction(10) ** -(digits or 0)
        shifted = self / unit + Fraction(1, 2)
        nearest: int = math.floor(shifted)
        nearest -= nearest % 2 == 1 and shifted == nearest
        return nearest if digits is None else Real(nearest * unit)

    def __floordiv__(self, other: Any) -> Any:
        return math.floor(self / other)

    def __rfloordiv__(self, other: Any) -> Any:
        return math.floor(other / self)

    def __mod__(self, other: Any) -> Any:
        return self - other * (self // other)

    def __rmod__(self, other: Any) -> Any:
        return other - self * (other // self)

    def conjugate(self) -> "Real":
        return self

    real, imag = property(conjugate), 0

    def __format__(self, specification: str) -> str:
        return format(float(self), specification) if specification else str(self)

    def __reduce__(self) -> Any:
        return _root, (self.minimal_polynomial.terms, self.root_number)

    def __str__(self) -> str:
        """A fraction, or else the first digits."""
        rational = self.as_fraction() if run("real_try_exact_form", self._handle) else None
        return f"{float(self)}..." if rational is None else str(rational)

    def __repr__(self) -> str:
        return f"<Real {float(self)}>"


numbers.Real.register(Real)


def _from_sage(number: Any) -> Any:
    """An integer, a rational or an element of `AA` exactly. Anything else is read from its text."""
    from sage.rings.integer_ring import ZZ
    from sage.rings.qqbar import AA
    from sage.rings.rational_field import QQ

    if number.parent() in (ZZ, QQ):
        return Fraction(int(number.numerator()), int(number.denominator()))
    if number.parent() is not AA:
        return number
    minimal = number.minpoly().numerator()
    position = minimal.roots(AA, multiplicities=False).index(number)
    return _root({(power,): int(weight) for power, weight in enumerate(minimal.list())}, position + 1)


def _root(terms: Mapping[tuple[int, ...], int], number: int) -> Real:
    return Polynomial(["x"], terms).real_roots()[number - 1]


def reals(handle: Handle | None) -> tuple[Real, ...]:
    return tuple(map(Real._of, items(handle, "real")))


def polynomials(handle: Handle | None, symbols: Symbols) -> tuple[Polynomial, ...]:
    return tuple(Polynomial._of(each, symbols) for each in items(handle, "polynomial"))

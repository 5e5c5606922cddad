"""Writing Sage's polynomials, terms and relations as our text. Polynomials cross term by term."""

import operator
from collections.abc import Callable
from typing import Any

from ._errors import InputError
from ._numbers import Polynomial, Real
from ._symbols import quoted

_RELATIONS: dict[Any, str] = {
    operator.eq: "=",
    operator.ne: "!=",
    operator.lt: "<",
    operator.le: "<=",
    operator.gt: ">",
    operator.ge: ">=",
}
_INFIX = {"add_vararg": " + ", "mul_vararg": "*"}
_CALLS = {"abs": "abs", "max": "max", "min": "min", "sgn": "sign"}


def as_polynomial(given: Any) -> tuple[Polynomial, int]:
    """A polynomial with rational coefficients times a positive integer, and that integer."""
    from sage.rings.rational_field import QQ

    parent = given.parent()
    if hasattr(given, "is_relational"):
        try:
            return as_polynomial(given.polynomial(QQ))
        except (TypeError, ValueError):
            raise InputError(f"{given} is not a polynomial with rational coefficients") from None
    if QQ.has_coerce_map_from(parent):
        return Polynomial([], {(): int(given.numerator())}), int(given.denominator())
    if not hasattr(given, "is_homogeneous") or not QQ.has_coerce_map_from(parent.base_ring()):
        raise InputError(f"{given} is in {parent}, and not in a ring of polynomials over ZZ or QQ")
    names, denominator = parent.variable_names(), int(given.denominator())
    terms = {
        tuple(map(int, power)) if hasattr(power, "__iter__") else (int(power),): int(weight * denominator)
        for power, weight in given.dict().items()
    }
    return Polynomial(names, terms), denominator


def to_text(given: Any, define: Callable[[Polynomial], str]) -> str:
    """A relation or a term as text, in which `define` gives each polynomial a name."""
    from sage.rings.qqbar import AA

    def text(part: Any) -> str:
        return f"({to_text(part, define)})"

    if given.parent() is AA:
        number = Real(given)
        terms = (f"({weight})*t^{power}" for (power,), weight in number.minimal_polynomial.terms.items())
        return f"Root({' + '.join(terms)}, t, {number.root_number})"
    if not hasattr(given, "is_relational"):
        polynomial, denominator = as_polynomial(given)
        return f"{define(polynomial)}/{denominator}"
    if given.is_symbol():
        if given.is_integer():
            raise InputError(f"{given} is taken to be an integer, and all variables are real")
        return quoted(str(given))
    if given.is_numeric():
        number = given.pyobject()
        # A floating-point number is the decimal that it prints as.
        is_float = hasattr(number, "exact_rational")
        return str(number) if is_float else to_text(number, define)
    kind, parts = given.operator(), given.operands()
    if given.is_relational():
        return f" {_RELATIONS[kind]} ".join(map(text, parts))
    if kind is operator.pow and parts[1].is_numeric():
        return "^".join(map(text, parts))
    name = getattr(kind, "__name__", str(kind))
    if name in _INFIX:
        return _INFIX[name].join(map(text, parts))
    if name in _CALLS:
        return f"{_CALLS[name]}({', '.join(map(text, parts))})"
    raise InputError(f"{given} is not a polynomial, nor made of radicals, quotients and cases")

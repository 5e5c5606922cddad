"""Turning what a caller gives into text for one problem."""

import itertools
from typing import Any

from . import _sage
from ._abi import Handle, call, strings
from ._errors import InputError
from ._numbers import Polynomial, Real
from ._symbols import Symbols, is_from_sage

_numbers = itertools.count(1)


def text_for(problem: Handle, given: Any, symbols: Symbols) -> str:
    """Text as it is, or a polynomial or another system's expression by way of definitions in the problem."""

    def define(polynomial: Polynomial) -> str:
        symbols.absorb(polynomial._symbols)
        name = f"_polynomial{next(_numbers)}"
        call("problem_define", problem, name, polynomial._handle)
        return name

    if isinstance(given, str):
        return given
    if isinstance(given, Polynomial):
        return define(given)
    if is_from_sage(given):
        return _sage.to_text(given, define)
    from ._sympy import Writer

    return Writer(symbols, define, strings(call("problem_variables", problem))).text(given)


def cleared(given: Any, symbols: Symbols) -> tuple[Polynomial, Real]:
    """A polynomial with its denominators cleared, and the positive integer that it was multiplied by."""
    if isinstance(given, Polynomial):
        symbols.absorb(given._symbols)
        return given, Real(1)
    if isinstance(given, str):
        handle, denominator = call("polynomial_parse", given)
        return Polynomial._of(handle), Real._of(denominator)
    if is_from_sage(given):
        polynomial, multiplier = _sage.as_polynomial(given)
        return polynomial, Real(multiplier)
    from ._sympy import as_polynomial

    found = as_polynomial(given, symbols)
    if found is None:
        raise InputError(f"{given} is not a polynomial with rational coefficients")
    return found[0], Real(found[1])

"""Writing SymPy's formulae and terms as our text. Polynomials cross term by term."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import sympy
from sympy.logic import boolalg

from ._errors import InputError
from ._numbers import Polynomial
from ._symbols import Symbols, is_variable, listed, quoted, variables_of


class _Quantifier(boolalg.Boolean):  # type: ignore[misc]
    """SymPy has no quantifiers. These combine with its formulae as any of them does."""

    def __new__(cls, variables: Any, body: Any) -> Any:
        return super().__new__(cls, sympy.Tuple(*variables), boolalg.as_Boolean(body))

    @property
    def bound_symbols(self) -> list[Any]:
        return list(self.args[0])

    @property
    def free_symbols(self) -> Any:
        return self.args[1].free_symbols - set(self.args[0])

    @property
    def binary_symbols(self) -> Any:
        return set()

    def _eval_subs(self, old: Any, new: Any) -> Any:
        if old.free_symbols & set(self.args[0]):
            return self
        fresh = {
            symbol: sympy.Dummy(symbol.name, **symbol.assumptions0)
            for symbol in new.free_symbols & set(self.args[0])
        }
        return self.func(self.args[0].xreplace(fresh), self.args[1].xreplace(fresh)._subs(old, new))


class Exists(_Quantifier):
    pass


class ForAll(_Quantifier):
    pass


_INFIX = {sympy.And: " and ", sympy.Or: " or ", sympy.Implies: " implies ", sympy.Add: " + ", sympy.Mul: "*"}
_CALLS = (sympy.Not, sympy.Xor, sympy.Equivalent, sympy.ITE, sympy.Abs, sympy.Min, sympy.Max, sympy.sign)
_RATIOS = (sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.sec, sympy.csc)


def as_polynomial(expression: Any, symbols: Symbols) -> tuple[Polynomial, int] | None:
    """The expression times a positive integer, and that integer, if it has only sums and products."""
    exact = _exact(expression)
    if not _is_polynomial(exact):
        return None
    variables = sorted(variables_of(exact), key=lambda symbol: (str(symbol), symbol.sort_key()))
    denominator, poly = sympy.Poly(exact, *variables or [sympy.Dummy()], domain="QQ").clear_denoms()
    terms = {exponents[: len(variables)]: int(coefficient) for exponents, coefficient in poly.terms()}
    return Polynomial([symbols.name(variable) for variable in variables], terms), int(denominator)


def _exact(expression: Any) -> Any:
    """With each float as the decimal that it prints as."""
    try:
        expression = sympy.sympify(expression, strict=True)
    except sympy.SympifyError:
        raise InputError(f"{expression!r} is neither text nor a SymPy expression") from None
    expression = expression.as_expr() if isinstance(expression, sympy.Poly) else expression
    floats = expression.atoms(sympy.Float) if isinstance(expression, sympy.Expr) else ()
    return expression.xreplace({number: sympy.Rational(str(number)) for number in floats})


def _is_polynomial(term: Any) -> bool:
    if term.is_Pow:
        return bool(term.exp.is_Integer and term.exp >= 0 and _is_polynomial(term.base))
    return bool(
        is_variable(term)
        or term.is_Rational
        or ((term.is_Add or term.is_Mul) and all(map(_is_polynomial, term.args)))
    )


def conjunction(parts: Iterable[Any]) -> Any:
    """SymPy's conjunction, or None if some part is not SymPy's."""
    if not all(isinstance(part, sympy.Basic | bool) for part in parts):
        return None
    for part in parts:
        if not isinstance(part, boolalg.Boolean | bool):
            raise InputError(f"{part} is no relation; for its zeros write Eq({part}, 0)")
    return sympy.And(*parts)


def with_angles(formula: Any, terms: Iterable[str], symbols: Symbols) -> Any:
    """The formula with pi, cosines and sines in place of the variables that are named after them."""

    def angle(label: str) -> Any:
        known = [symbol for symbol in symbols.known() if quoted(symbols.name(symbol)) == label]
        return known[0] if known else symbols.symbol(label.removeprefix('"').removesuffix('"'))

    values = {}
    for name in terms:
        call = re.fullmatch(r"(cos|sin)\((.*?)(?:/(\d+))?\)", name, re.DOTALL)
        value = getattr(sympy, call[1])(angle(call[2]) / int(call[3] or 1)) if call else sympy.pi
        values[symbols.symbol(name)] = value
    return formula.xreplace(values)


def _membership(element: Any, within: Any) -> Any:
    """As relations that SymPy has not evaluated, since it takes no account of where a term is undefined."""

    def relation(kind: Any, other: Any) -> Any:
        return kind(element, other, evaluate=False)

    if isinstance(within, sympy.Interval):
        above = relation(sympy.Gt if within.left_open else sympy.Ge, within.start)
        return sympy.And(above, relation(sympy.Lt if within.right_open else sympy.Le, within.end))
    if isinstance(within, sympy.FiniteSet) or within is sympy.S.EmptySet:
        return sympy.Or(*(relation(sympy.Eq, member) for member in within))
    if not isinstance(within, sympy.Union | sympy.Intersection | sympy.Complement):
        raise InputError(f"{within} is not made of intervals and finite sets")
    first, *others = (_membership(element, part) for part in within.args)
    if isinstance(within, sympy.Complement):
        return sympy.And(first, sympy.Not(others[0], evaluate=False))
    return (sympy.Or if isinstance(within, sympy.Union) else sympy.And)(first, *others)


@dataclass
class Writer:
    """Writes a formula or term as text, in which `define` gives each polynomial a name."""

    symbols: Symbols
    define: Callable[[Polynomial], str]
    declared: tuple[str, ...]
    """The problem's variables, which hide the words of the same spelling."""

    def word(self, *spellings: str) -> str:
        for spelling in spellings:
            if spelling not in self.declared and not self.symbols.has(spelling):
                return spelling
        raise InputError(f"{spellings[0]} is hidden by a variable of that name; give it another")

    def inner(self, part: Any) -> str:
        return f"({self.text(part)})"

    def truth(self, part: Any) -> str:
        if part.is_Symbol:
            raise InputError(f"{part} is used as a truth value; write a relation, such as {part} > 0")
        return self.inner(part)

    def text(self, expression: Any) -> str:
        given = _exact(expression)
        if given in (sympy.true, sympy.false):
            return str(given).lower()
        if polynomial := as_polynomial(given, self.symbols):
            return f"{self.define(polynomial[0])}/{polynomial[1]}"
        kind, parts = given.func, given.args
        if given.is_Relational:
            # Nothing else may cancel, since a relation is false where either side is undefined.
            if all(_is_polynomial(_exact(side)) for side in parts):
                return f"{self.inner(given.lhs - given.rhs)} {given.rel_op} 0"
            return f" {given.rel_op} ".join(self.side(side) for side in parts)
        if isinstance(given, _Quantifier):
            names = [self.symbols.name(variable) for variable in parts[0]]
            word, link = ("exists", " and ") if kind is Exists else ("forall", " implies ")
            body = link.join([*self.symbols.assumptions(names), self.truth(parts[1])])
            return f"{word} {listed(names)}: {body}"
        if kind is sympy.Contains:
            return self.text(_membership(*parts))
        each = self.truth if isinstance(given, boolalg.BooleanFunction) else self.inner
        if kind in _INFIX:
            return _INFIX[kind].join(map(each, parts))
        if kind in _CALLS or kind in _RATIOS:
            name = kind.__name__
            return f"{self.word(name, name.upper())}({', '.join(map(each, parts))})"
        return self.term(given)

    def side(self, side: Any) -> str:
        return {sympy.oo: "∞", -sympy.oo: "-∞"}.get(side) or self.inner(side)

    def term(self, given: Any) -> str:
        kind, parts = given.func, given.args
        if given is sympy.pi:
            return self.word("π", "pi", "Pi")
        if given.is_Pow and given.exp.is_Rational:
            return f"{self.inner(given.base)}**({given.exp})"
        if kind is sympy.Piecewise:
            pieces = (f"({self.inner(value)}, {self.truth(where)})" for value, where in parts)
            return f"{self.word('Piecewise', 'PIECEWISE')}({', '.join(pieces)})"
        if kind in (sympy.re, sympy.im) and _is_polynomial(parts[0]):
            return self.inner(parts[0]) if kind is sympy.re else "0"
        if isinstance(given, sympy.CRootOf) and given.is_real:
            return str(given.func(given.poly.replace(given.poly.gen, sympy.Symbol("x")), given.index))
        if isinstance(given, sympy.AlgebraicNumber):
            return self.number(given)
        if given in (sympy.GoldenRatio, sympy.TribonacciConstant):
            return self.text(given.expand(func=True))
        if isinstance(given, sympy.Determinant) and isinstance(parts[0], sympy.MatrixBase):
            rows = (f"[{', '.join(map(self.inner, row))}]" for row in parts[0].tolist())
            return f"{self.word('det', 'Det', 'Determinant')}([{', '.join(rows)}])"
        raise InputError(f"{given} is not a polynomial, nor made of radicals, quotients, cases and angles")

    def number(self, given: Any) -> str:
        """By its own polynomial, since the radicals of a real number need not be real."""
        value = given.as_expr()
        for root in sympy.Poly(sympy.minimal_polynomial(value, sympy.Symbol("x"))).real_roots(radicals=False):
            if given.minpoly_of_element().same_root(root, value):
                return self.text(root)
        raise InputError(f"{given} is not real")

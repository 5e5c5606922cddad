"""The answers to questions."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from ._abi import Handle, call, items, name_of, strings
from ._cells import Plan
from ._control import Limited, certificate_of
from ._errors import InputError
from ._formula import Formula
from ._numbers import Polynomial, Real, polynomials, reals
from ._point import Point
from ._statistics import Statistics
from ._symbols import Symbols


class _Answered:
    """What every answer has besides its value. It is not compared or pickled."""

    _answer: Handle | None = None
    _problem: Limited | None = None

    @property
    def statistics(self) -> Statistics | None:
        """What the engine did to find it. None for a copy, and for the result of `optimal_value`."""
        return None if self._answer is None else Statistics._of(call("answer_statistics", self._answer))

    def certificate(self) -> str:
        """The text of a proof, for `check_certificate`. It is found now, under the problem's limits."""
        if self._answer is None:
            raise InputError("a copy of an answer has no certificate")
        return certificate_of("answer_certificate", self._answer, self._problem)

    def _keep(self, answer: Handle | None, problem: Limited) -> None:
        # They are no fields of the frozen classes.
        self.__dict__.update(_answer=answer, _problem=problem)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in self.__dict__.items() if name not in ("_answer", "_problem")}


@dataclass(frozen=True)
class Decision(_Answered):
    """Usable as a truth value. `witness` has values for the outer quantifier, if any show the answer."""

    truth: bool
    witness: Point | None

    @classmethod
    def _of(cls, answer: Handle, problem: Limited, booleans: Sequence[str], symbols: Symbols) -> "Decision":
        decision = cls(bool(call("answer_truth", answer)), _witness(answer, booleans, symbols))
        decision._keep(answer, problem)
        return decision

    def __bool__(self) -> bool:
        return self.truth


@dataclass(frozen=True)
class Optimum(_Answered):
    """`status` is "attained", "approached", "unbounded" or "infeasible".

    The first two have a `value`, and the first has a `witness`.
    """

    status: str
    value: Real | None
    witness: Point | None

    @classmethod
    def _of(cls, answer: Handle, problem: Limited, booleans: Sequence[str], symbols: Symbols) -> "Optimum":
        status, value = call("answer_optimum", answer)
        witness = _witness(answer, booleans, symbols)
        optimum = cls(name_of("optimum", status), value and Real._of(value), witness)
        optimum._keep(answer, problem)
        return optimum


@dataclass(frozen=True)
class Measure(_Answered):
    """A volume or an integral. `status` is "finite", "unbounded" or "unknown". `str` gives a report.

    `lower` and `upper` are proved, and so are the digits of `decimal` unless it `is_estimate`.
    """

    status: str
    exact: Real | None
    lower: Fraction | None
    upper: Fraction | None
    decimal: str | None
    is_estimate: bool
    _text: str = field(repr=False)

    @classmethod
    def _of(cls, answer: Handle, problem: Limited) -> "Measure":
        status, exact, lower, upper, decimal, is_estimate, text = call("answer_measure", answer)
        lower, upper = (end and Real._of(end).as_fraction() for end in (lower, upper))
        exact = exact and Real._of(exact)
        measure = cls(name_of("measure", status), exact, lower, upper, decimal, bool(is_estimate), text)
        measure._keep(answer, problem)
        return measure

    def __str__(self) -> str:
        return self._text


def _witness(answer: Handle, booleans: Sequence[str], symbols: Symbols) -> Point | None:
    names, values = call("answer_witness", answer)
    pairs = zip(strings(names), reals(values), strict=True)
    return Point(((name, value > 0 if name in booleans else value) for name, value in pairs), symbols) or None


class Elimination(Formula, _Answered):
    """A `Formula` without quantifiers. `str` gives text that reads back."""

    def __init__(self, answer: Handle, exact: bool, symbols: Symbols) -> None:
        self._elimination, self._handle, self._symbols = answer, call("elimination_formula", answer), symbols
        self.exact = exact
        """False for the generic forms, which may be wrong on a set of measure zero."""

    def __str__(self) -> str:
        return str(call("elimination_text", self._elimination))

    def certificate(self) -> str:
        """As for a `Decision`. The generic forms have none."""
        return certificate_of("elimination_certificate", self._elimination, self._problem)

    def to_readable(self) -> str:
        """For people. A cylindrical form goes case by case, with quotients and radicals for bounds."""
        return str(call("elimination_readable", self._elimination))

    def to_annotated(self) -> str:
        """As `to_readable`, with each long polynomial that recurs named, and the decimals of roots."""
        return str(call("elimination_annotated", self._elimination))

    def to_sympy(self) -> Any:
        """In the symbols that were given, with the quotients and radicals of `to_readable`."""
        from ._readable import from_readable

        readable = self.to_readable()
        return super().to_sympy() if readable == str(self) else from_readable(readable, self._symbols)

    def to_latex(self) -> str:
        return str(call("elimination_latex", self._elimination))

    def _repr_latex_(self) -> str:
        return f"$${self.to_latex()}$$"

    def to_smtlib(self) -> str:
        return str(call("elimination_smtlib", self._elimination))

    def template(self) -> tuple[str, tuple[Polynomial, ...]]:
        """The formula with #1, #2 and so on in place of its polynomials, and those polynomials."""
        text, parts = call("elimination_template", self._elimination)
        return text, polynomials(parts, self._symbols)


class ProjectionFactor(NamedTuple):
    name: str
    polynomial: Polynomial
    origins: tuple[str, ...]


class Complexity(NamedTuple):
    """The paper's worst-case bounds, as ln(ln(bound)). Those for a variety need a constraint."""

    complete: float
    variety: float | None
    one_layer: float
    one_layer_variety: float | None


@dataclass(frozen=True)
class Explanation:
    """The plan, the factors of each variable from the first up, and the bounds. `str` gives a report."""

    plan: Plan
    levels: tuple[tuple[ProjectionFactor, ...], ...]
    complexity: Complexity
    _text: str

    @classmethod
    def _of(cls, handle: Handle, symbols: Symbols) -> "Explanation":
        def factors(level: int) -> tuple[ProjectionFactor, ...]:
            names, parts, origins = call("explanation_factors", handle, level)
            return tuple(
                map(
                    ProjectionFactor,
                    strings(names),
                    polynomials(parts, symbols),
                    map(strings, items(origins, "list")),
                )
            )

        plan = Plan._of(call("explanation_plan", handle))
        bounds = Complexity._make(
            None if math.isnan(bound) else bound for bound in call("explanation_complexity", handle)
        )
        return cls(
            plan, tuple(map(factors, range(len(plan.variables)))), bounds, call("explanation_text", handle)
        )

    def __str__(self) -> str:
        return self._text

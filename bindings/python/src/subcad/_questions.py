"""Questions in one line."""

import warnings
from collections.abc import Iterable
from typing import Any, overload

from ._problem import Form, Problem
from ._results import Decision, Elimination, Optimum
from ._solutions import Classification, Solutions


def _noted(problem: Problem, depth: int = 3) -> Problem:
    """The caller never sees the problem, so its notes become warnings."""
    for note in problem.notes:
        warnings.warn(note, stacklevel=depth)
    return problem


def decide(formula: Any, **options: Any) -> Decision:
    """As `Problem(formula, **options).decide()`."""
    return _noted(Problem(formula, **options)).decide()


def eliminate(formula: Any, form: Form = "polynomial", **options: Any) -> Elimination:
    """As `Problem(formula, **options).eliminate(form)`."""
    return _noted(Problem(formula, **options)).eliminate(form)


def solve(formula: Any, **options: Any) -> Solutions:
    """As `Problem(formula, **options).solve()`."""
    return _noted(Problem(formula, **options)).solve()


def classify(
    formula: Any, parameters: str | Iterable[Any], form: Form = "polynomial", **options: Any
) -> Classification:
    """As `Problem(formula, **options).set_parameters(parameters).classify(form)`."""
    return _noted(Problem(formula, **options)).set_parameters(parameters).classify(form)


def _optimum(problem: Problem, where: Any, parameters: str | Iterable[Any] | None) -> Optimum | Elimination:
    if where is not None:
        problem.add_formula(where)
    _noted(problem, 4)
    return problem.optimize() if parameters is None else problem.set_parameters(parameters).optimal_value()


@overload
def minimize(term: Any, where: Any = None, *, parameters: None = None, **options: Any) -> Optimum: ...
@overload
def minimize(
    term: Any, where: Any = None, *, parameters: str | Iterable[Any], **options: Any
) -> Elimination: ...
def minimize(
    term: Any, where: Any = None, *, parameters: Any = None, **options: Any
) -> Optimum | Elimination:
    """The least value of a term where a formula is true. With parameters, see `Problem.optimal_value`."""
    return _optimum(Problem(**options).minimize(term), where, parameters)


@overload
def maximize(term: Any, where: Any = None, *, parameters: None = None, **options: Any) -> Optimum: ...
@overload
def maximize(
    term: Any, where: Any = None, *, parameters: str | Iterable[Any], **options: Any
) -> Elimination: ...
def maximize(
    term: Any, where: Any = None, *, parameters: Any = None, **options: Any
) -> Optimum | Elimination:
    """As `minimize`, for the greatest value."""
    return _optimum(Problem(**options).maximize(term), where, parameters)

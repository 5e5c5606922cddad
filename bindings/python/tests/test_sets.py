"""Closure, measure, assumptions, radicals and the picture of a set."""

from fractions import Fraction

import pytest
import sympy

import subcad
from subcad import InputError, Problem, Real

x, y = sympy.symbols("x y")


def test_closure_interior_and_boundary():
    problem = Problem("0 < x <= 1 or x = 2")
    assert problem.closure("cylindrical").to_readable() == "0 <= x <= 1 or x = 2"
    assert problem.interior("cylindrical").to_readable() == "0 < x < 1"
    assert problem.boundary("cylindrical").to_readable() == "x = 0 or x = 1 or x = 2"


def test_an_assumption_is_not_repeated_but_is_conjoined():
    problem = Problem((x > -1) & (y > 0)).assume(x > 0)
    assert problem.eliminate().to_sympy() == (y > 0)
    assert problem.decide().witness["x"] > 0
    with pytest.raises(InputError, match="bound"):
        Problem("exists t: t > x").assume("t > 0")


def test_measures():
    disc = Problem(x**2 + y**2 < 1).measure(digits=20)
    assert (disc.status, disc.exact, disc.is_estimate) == ("finite", None, False)
    assert disc.decimal == "3.14159265358979323846"
    assert disc.lower < Fraction(str(sympy.pi.evalf(40))) < disc.upper
    assert Problem("0 < x < y < 1").measure(x * y).exact == Fraction(1, 8)
    assert str(Problem("x > 1").measure("1/x")) == "unbounded"


def test_sympy_gets_radicals():
    bound = sympy.sqrt(3) * x + sympy.sqrt(2) / 2
    assert Problem(y < bound, [x, y]).eliminate("cylindrical").to_sympy() == (y < bound)
    disc = Problem(x**2 + y**2 <= 1, [x, y]).eliminate("cylindrical").to_sympy()
    assert disc.has(sympy.sqrt(1 - x**2))
    assert [disc.subs(x, at).subs(y, 0) for at in (0, 2)] == [sympy.true, sympy.false]
    assert Real("1 - sqrt(2)").to_sympy() == sympy.CRootOf(x**2 - 2 * x - 1, 0)
    odd = sympy.Symbol('a "b"')
    assert subcad.eliminate(odd**5 - odd > 1, "cylindrical").to_sympy() == (
        odd > sympy.CRootOf(x**5 - x - 1, 0)
    )


def test_annotated_text_and_the_picture():
    answer = subcad.eliminate("x^5 - x > 1", "cylindrical")
    assert answer.to_annotated().endswith("is about 1.167303978")
    assert "subcad-set" in Problem("x^2 + y^2 < 1").plot_set()

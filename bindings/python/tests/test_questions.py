from fractions import Fraction

import pytest
import sympy
from sympy.abc import p, x, y

import subcad
from subcad import Problem


def test_shape_in_space():
    problem = Problem("x^2 + y^2 = 2 and z^2 = 1", "x < y < z")
    circles, start = problem.components(), {x: sympy.sqrt(2), y: 0, "z": 1}
    assert (len(circles), circles.exact, circles.dimension, circles.euler, circles.shape(-1)) == (
        2,
        True,
        1,
        0,
        (1, 0),
    )
    assert [circles.locate(site.point) for site in circles.sites] == [0, 1] and circles.locate(
        "0, 0, 0"
    ) is None
    assert subcad.decide(subcad.forall("x y z", circles.formula(circles.locate(start)) >> "z = 1"))
    assert problem.path(start, [-1, 1, 1]) and not circles.path("root(t^2 - 2, t, 2), 0, 1", [1, 1, -1])
    assert problem.plot_space("circles", angles=(10, 20)) != problem.plot("circles")
    assert problem.mesh([-2, 2] * 3).startswith("ply") and not problem.set(walls=True).components().exact


def test_several_constraints():
    equations = [sympy.Eq(x**2 + y**2, 1), sympy.Eq(x, y)]
    for choice in ({"constraint": equations}, {"constraints": "all"}):
        assert Problem(sympy.And(*equations), [x, y], variety=True, **choice).count().cells == 2


def test_readable_forms():
    region = subcad.eliminate((x > 0) & (y**2 <= x), "cylindrical-generic", variables=[x, y])
    assert "y < sqrt(x)" in region.to_readable() and r"\sqrt{x}" in region._repr_latex_() and not region.exact


def test_optima():
    best = subcad.maximize(x + y, x**2 + y**2 <= 1)
    assert (best.status, best.value**2, best.witness[x] * 2) == ("attained", 2, best.value)
    assert subcad.minimize(x, subcad.exists(y, sympy.Eq(x * y**2, 1))) == subcad.Optimum(
        "approached", 0, None
    )
    assert [subcad.minimize(x, where).status for where in (None, x**2 < 0)] == ["unbounded", "infeasible"]
    positive = sympy.Symbol("t", positive=True)
    assert subcad.minimize(positive + 1 / positive).value == 2
    assert subcad.minimize(positive + x**2, x >= Fraction(1, 2)).value == Fraction(1, 4)
    family = subcad.minimize(x**2 + 2 * p * x, parameters=[p])
    assert sympy.solve(family.to_sympy(), sympy.Symbol("value")) == [-(p**2)]


def test_a_solver_with_scopes():
    solver, disc, far = subcad.Solver(method="search", time_limit=60), x**2 + y**2 < 1, x * y > 1
    solver.add("z > 0", Problem.parse("(declare-const b Bool)(assert b)", "smtlib"))
    with solver:
        solver.add(disc)
        witness = solver.check().witness
        assert witness.satisfies(disc) and witness["b"] is True
        assert not solver.check(far) and solver.core(far) == [disc, far]
    assert solver.core(far) is None and solver.check(far).witness[x] != 0
    with pytest.raises(subcad.InputError):
        solver.pop()


def test_a_script_keeps_its_state():
    script = subcad.Script()
    assert script.run("(declare-const x Real)(push 1)(assert (< (* x x) 0))(check-sat)") == "unsat\n"
    assert script.run("(pop 1)(check-sat)") == "sat\n" and script.run("(assert y)").startswith("(error")


def test_quantified_input_has_cells_in_its_free_variables():
    problem = subcad.Problem("exists t: t^2 = x*y - 1")
    assert problem.free_variables == ("x", "y")
    assert problem.locate([2, 2]).truth and not problem.locate([0, 2]).truth
    assert [len(site.point) for site in problem.components().sites] == [2, 2]
    assert [str(each) for each in problem.stream().polynomials] == ["x*y - 1"]

import gc
import runpy
from fractions import Fraction

import pytest
import sympy
from sympy.abc import b, c, x, y

import subcad


def test_the_wheel_is_what_runs():
    assert "site-packages" in subcad._abi._library._name


def test_the_example_is_the_papers_section_5_1(examples, capsys):
    runpy.run_path(str(examples / "quadrics.py"))
    assert capsys.readouterr().out.splitlines()[::2] == ["138 cells, 36 true", "356 cells, 70 true"]


def test_cells():
    problem = subcad.Problem(
        "x^2 + y^2 = 1 and x < 0", "x < y", constraint="x^2 + y^2 - 1", invariance="sign"
    )
    cad = problem.compute()
    assert (len(cad), cad.layers, cad.counts.by_dimension, cad.plan.invariance) == (23, 3, (4, 11, 8), "sign")
    assert [cell.index for cell in cad[-2:]] == [(6, 3), (7, 1)]
    arc = cad.locate([Fraction(-3, 5), 0.8])
    assert (arc.index, arc.dimension, arc.truths, arc.signs, arc.vertical) == (
        (3, 4),
        1,
        (True,),
        (0, -1),
        False,
    )
    assert arc.description == "-1 < x and x < 0 and y = root(x^2 + y^2 - 1, y, 2)"
    assert (arc.bounds(1)[0].root, cad[0].bounds(0)[0], arc.variables) == (2, None, ("x", "y"))
    assert arc.approximate_sample == pytest.approx([float(each) for each in arc.sample])
    stream = problem.set(solutions=True).stream()
    assert [cell.index for cell in stream] == [(2, 2), (3, 2), (3, 4)]
    assert (stream.counts.true, stream.plan.projection, problem.locate("5, 5")) == (3, "auto", None)


def test_unknown_signs_are_none():
    assert subcad.Problem("y^2 = 1 and x*y < 1", "x < y").locate([2, 0]).signs == (-1, None)


def test_exact_numbers_outlive_their_parents():
    roots = [
        cell.sample[0] for cell in subcad.Problem("(x^3 - 3*x + 1)*(3*x - 1) = 0", solutions=True).compute()
    ]
    gc.collect()
    assert [root.as_fraction() for root in roots] == [None, Fraction(1, 3), None, None]
    assert [root.to_sympy() for root in roots] == sympy.real_roots((x**3 - 3 * x + 1) * (3 * x - 1))
    assert roots[0].decimal(30) == str(roots[0].to_sympy().evalf(31))


def test_coefficients_of_any_size():
    terms = {(2, 0): 1, (0, 1): -(10**5000)}
    problem = subcad.Problem()
    problem.add_polynomials([subcad.Polynomial(["x", "y"], terms), x / 2 - 0.25])
    assert problem.polynomials[0].terms == terms
    assert problem.polynomials[1].to_sympy() == 2 * x - 1


@pytest.mark.parametrize(
    "formula",
    [
        sympy.Xor(x > 0, y > 0),
        sympy.Implies(x > 0, sympy.Ne(x * y, 1)),
        sympy.Equivalent(x >= y, ~((x < 1) & (y <= sympy.Rational(1, 2)))),
    ],
)
def test_sympy_formulae_there_and_back(formula):
    problem = subcad.Problem(formula, [x, y], invariance="sign")
    back = problem.eliminate().to_sympy()
    for cell in problem.compute():
        point = {x: cell.sample[0].to_sympy(), y: cell.sample[1].to_sympy()}
        assert bool(formula.subs(point)) == bool(back.subs(point)) == cell.truth


def test_questions():
    script = subcad.Problem.parse(
        "(declare-const x Real)(declare-const p Bool)(assert (and p (= (* 3 x) 2)))", "smtlib"
    )
    decision = script.decide()
    assert (
        decision and decision.witness["p"] is True and decision.witness["x"].as_fraction() == Fraction(2, 3)
    )
    assert subcad.Problem("forall x: x^2 >= 0").decide() == subcad.Decision(True, None)
    quadratic = subcad.Problem("exists x: x^2 + b*x + c = 0", "b < c < x")
    assert sympy.simplify_logic(quadratic.eliminate().to_sympy()).canonical == (b**2 - 4 * c >= 0).canonical
    assert "(assert" in quadratic.eliminate().to_smtlib() and not quadratic.eliminate("generic").exact
    explanation = quadratic.explain()
    assert explanation.levels[2][0].origins == ("input 1",)
    assert explanation.complexity.variety < explanation.complexity.complete and "disc(P3.1)" in str(
        explanation
    )
    assert subcad.Problem.parse("[](x)1[x > 0].\nfull-cad\n", "qepcad").notes != ()


def test_shape():
    hyperbola = subcad.Problem("x*y = 1", "x < y")
    assert len(hyperbola.components()) == 2
    assert hyperbola.path([1, 1], "2, 1/2") and not hyperbola.path([1, 1], [-1, -1])
    assert hyperbola.adjacency().pairs[0] == (1, 0)
    assert hyperbola.plot("title", (-2, 2, -2, 2))._repr_svg_().startswith("<svg")


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda problem: problem.add_formula("x + > 0"), "line 1, column 5"),
        (lambda problem: problem.add_formula(sympy.exp(x) > 0), "not a polynomial"),
        (lambda problem: problem.add_formula(sympy.pi * x > 0), "not an algebraic number"),
        (lambda problem: problem.set(cell_limit=2.5), "whole number"),
        (lambda problem: problem.add_formula("x > 0\0"), "NUL"),
        (lambda problem: problem.add_formula("x > \ud800"), "UTF-8"),
        (lambda problem: problem.declare_constraint(x), "does not imply"),
        (lambda problem: problem.set(layers=9), "from 1 to 3"),
        (lambda problem: problem.set(layers=-1), "out of range"),
        (lambda problem: problem.set(projection="collins"), "must be one of"),
    ],
)
def test_bad_input_leaves_the_problem_usable(action, message):
    problem = subcad.Problem("x^2 + y^2 < 1", "x < y")
    with pytest.raises(subcad.InputError, match=message):
        action(problem)
    assert problem.count().cells == 13


def test_a_long_chain_of_one_operator_is_one_node_and_copies_nothing(monkeypatch):
    start = whole = subcad.Formula("x > 0 and y > 0")
    part = subcad.Formula("x < y")
    with monkeypatch.context() as patch:
        patch.delattr(subcad.Formula, "parts")
        for _ in range(5000):
            whole &= part
    assert (len(whole.parts), len(start.parts), len((whole | part).parts)) == (5002, 2, 2)
    assert str(subcad.Problem("x > 0\ny > x").formula) == "x > 0 and x - y < 0"

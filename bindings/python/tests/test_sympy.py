import itertools

import pytest
import sympy
from sympy import Abs, Dummy, Eq, Max, Piecewise, Rational, Symbol, sqrt
from sympy.abc import a, b, x, y

import subcad
from subcad import Problem, decide, eliminate, exists, forall

p, n = Symbol("p", positive=True), Symbol("n", negative=True)


@pytest.mark.parametrize(
    "pair",
    [
        (Dummy("t"), Dummy("t")),
        (Dummy("t"), Symbol("t")),
        (x, Symbol("x", real=True)),
        (Symbol("x-1"), Symbol('and "')),
        (Symbol("pi"), Symbol("root")),
    ],
    ids=str,
)
def test_symbols_keep_their_identity(pair):
    first, second = pair
    formula = (first > 0) & (second < 0)
    witness = decide(formula).witness
    assert witness[first] > 0 > witness[second] and first in witness and formula.subs(witness.to_sympy())
    answer = eliminate(exists(y, Eq(y**2, first) & (y > second**2)), variables=[first, second]).to_sympy()
    assert (
        answer.free_symbols == set(pair)
        and answer.subs({first: 2, second: 1})
        and not answer.subs({first: 1, second: 1})
    )


def test_names_that_spell_a_product_are_not_one():
    assert decide((Symbol("xy") > 1) & (x * y < 0))


def test_signs_that_are_assumed_are_honoured():
    assert decide(Eq(p**2, 1)).witness[p] == 1 and decide(Eq(n**2, 1)).witness[n] == -1
    assert not decide(p**2 - p < -p / 2 - 1) and not decide(exists(p, Eq(p**2 + p, 2) & (p < 1)))
    assert decide(forall(p, p**3 - p > -1)) and not decide(forall(x, x**3 - x > -1))
    assert decide(forall(p, subcad.Formula(p**3 - p > -1))) and not decide(subcad.Formula(p**3 - p < -1))
    answer = eliminate(exists(x, Eq(p * x**2, a))).to_sympy()
    assert answer.subs({p: 1, a: 1}) and not answer.subs({p: 1, a: -1})
    declared = Problem(x > 0, [p, x])
    declared.add_formula("x*p < -1")
    assert all(cell.point[p] > 0 for cell in declared.compute() if cell.truth)
    assert str(Problem(exists(p, Eq(p**2, x)), [x, p]).eliminate()) == "x > 0"


@pytest.mark.parametrize(
    "assumption",
    [
        {"integer": True},
        {"rational": True},
        {"imaginary": True},
        {"real": False},
        {"irrational": True},
        {"finite": False},
    ],
    ids=str,
)
def test_other_assumptions_are_refused(assumption):
    with pytest.raises(subcad.InputError, match="cannot be honoured"):
        Problem(Eq(Symbol("k", **assumption), x, evaluate=False))


def test_assumptions_are_never_half_kept():
    problem = Problem(x > 0)
    for action in (
        lambda: problem.add_formula(p > 2),
        lambda: problem.add_polynomials([p - 1]),
        lambda: problem.set_variables([p, x]),
    ):
        with pytest.raises(subcad.InputError, match="assumptions on p"):
            action()
    assert problem.count().cells == 3


def defined(term, point):
    return all(
        part.subs(point).is_real for part in sympy.preorder_traversal(term) if isinstance(part, sympy.Expr)
    )


@pytest.mark.parametrize(
    "term",
    [
        sqrt(x) - y,
        1 / x + y,
        Abs(x - y) * sympy.sign(y),
        Max(x, y, 0.5),
        Piecewise((x, y > 0), (x * y, True)),
        sqrt(2) * x + x**-2,
    ],
    ids=str,
)
def test_terms_mean_what_they_do_in_sympy(term):
    formula = subcad.Formula(term >= Rational(1, 2))
    for values in itertools.product([-1, 0, Rational(1, 4), 2], repeat=2):
        point = dict(zip((x, y), values, strict=True))
        assert subcad.Point(point).satisfies(formula) == bool(
            defined(term, point) and term.subs(point) >= Rational(1, 2)
        )


def test_nothing_cancels_across_a_relation():
    assert not decide(sympy.Ge(1 / x + 1, 1 / x, evaluate=False) & Eq(x, 0))


def test_quantifiers_are_sympy_formulae():
    inner = exists(x, Eq(x**2, a))
    assert inner.free_symbols == {a} and inner.subs(x, 1) == inner and inner.subs(a, x).free_symbols == {x}
    assert decide(forall(a, sympy.Equivalent(inner, a >= 0))) and not decide(~inner & (a > 0))
    assert decide(forall([a, b], (a > b) >> exists(x, (b < x) & (x < a))))
    assert subcad.Formula(inner).to_sympy().free_symbols == {a}
    assert eliminate(x**2 < 2, "cylindrical").to_sympy().subs(x, 1)


def test_a_likely_slip_is_a_warning():
    with pytest.warns(UserWarning, match="`y` is quantified"):
        decide("exists x, y: x > 0")


def test_lists_sets_indices_numbers_and_determinants():
    x, y, i = sympy.symbols("x y i")
    k = sympy.IndexedBase("K")
    gapped = sympy.Complement(sympy.Interval.Lopen(0, 2), sympy.FiniteSet(y), evaluate=False)
    casus = sympy.AlgebraicNumber(sympy.CRootOf(x**3 - 3 * x + 1, 1), [1, 0, 0])
    for given, plain in [
        ([x > 0, sympy.Eq(y, x)], "x > 0 and y = x"),
        (["x > 0 or x < -1", "y = x"], "(x > 0 or x < -1) and y = x"),
        ((x > 0, "y = x"), "x > 0 and y = x"),
        (sympy.Contains(x, gapped, evaluate=False), "0 < x <= 2 and x != y"),
        (sympy.Contains(1 / x, sympy.S.Reals, evaluate=False), "x != 0"),
        (sympy.Contains(x, sympy.FiniteSet(1, 2) | sympy.Interval(3, sympy.oo)), "x = 1 or x = 2 or x >= 3"),
        (subcad.exists(k[1], sympy.Eq(k[1] ** 2, k[2, 3] - k[i])), '"K[2, 3]" >= "K[i]"'),
        (sympy.Eq(x, sympy.GoldenRatio), "x^2 = x + 1 and x > 0"),
        (x < sympy.AlgebraicNumber(sympy.sqrt(2), [3, 1]), "x < 3*sqrt(2) + 1"),
        (sympy.Eq(x, casus), "x = root(t^3 - 3*t + 1, t, 2)^2"),
        (sympy.Determinant(sympy.Matrix([[x, 1], [y, x]])) > 0, "x^2 > y"),
    ]:
        assert not subcad.decide(f"not (({subcad.eliminate(given)}) iff ({plain}))"), plain
    assert subcad.decide(sympy.Eq(2 * k[1], 6)).witness[k[1]] == 3
    for given, words in [
        ([x - 1, y > 0], "no relation"),
        ([[x > 0], [y > 0]], "list of lists"),
        (k[i] > i, "both an index and a variable"),
        (sympy.Contains(x, sympy.S.Integers), "intervals"),
        (sympy.Eq(x, sympy.AlgebraicNumber(sympy.I), evaluate=False), "not real"),
    ]:
        with pytest.raises(subcad.InputError, match=words):
            subcad.Problem(given)

"""Angles against Arb's ball arithmetic, on random formulae."""

import operator
import os
import random
from fractions import Fraction

import pytest
import sympy
from flint import arb

import subcad

CASES = int(os.environ.get("SUBCAD_CASES", "40"))
ORDERS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}


class Undecided(Exception):
    """A ball holds zero."""


def ball(number):
    return arb(number.numerator) / number.denominator


def sign(value):
    if value > 0 or value < 0:
        return 1 if value > 0 else -1
    raise Undecided


def multiple(chance, denominators):
    denominator = chance.choice(denominators)
    return Fraction(chance.randint(-3 * denominator, 3 * denominator), denominator)


def random_relation(chance, shifts):
    """Its text, and its truth as a function of t/pi."""
    if chance.random() < 0.3:
        order, end = chance.choice(list(ORDERS)), multiple(chance, [1, 2, 3])
        return f"t {order} {end}*pi", lambda at: ORDERS[order](at, end)
    order, constant = chance.choice(["<", "<=", ">", ">="]), Fraction(chance.randint(-9, 9), 7)
    waves = [
        (
            chance.choice(["sin", "cos", "sin", "cos", "tan"]),
            chance.choice([1, -1, 2, Fraction(1, 2)]),
            multiple(chance, shifts),
        )
        for _ in range(chance.randint(1, 2))
    ]

    def holds(at):
        total = sum(getattr((ball(rate * at + shift) * arb.pi()), name)() for name, rate, shift in waves)
        return ORDERS[order](sign(total - ball(constant)), 0)

    return " + ".join(
        f"{name}({rate}*t + {shift}*pi)" for name, rate, shift in waves
    ) + f" {order} {constant}", holds


def random_formula(chance, shifts):
    lower = multiple(chance, [1, 2, 3, 4])
    upper = lower + chance.choice([0, Fraction(1, 2), Fraction(2, 3), 1, Fraction(3, 2), 2, 2, 3])
    first, second = chance.choices(["<", "<="], k=2)
    (a, holds_a), (b, holds_b) = random_relation(chance, shifts), random_relation(chance, shifts)
    word, join = chance.choice([("and", all), ("or", any)])

    def holds(at):
        return ORDERS[first](lower, at) and ORDERS[second](at, upper) and join([holds_a(at), holds_b(at)])

    return f"{lower}*pi {first} t {second} {upper}*pi and ({a} {word} {b})", holds, (lower, upper)


def points(chance, ends):
    """Multiples of pi: the ends, some that bounds may name, and some in general position."""
    lower, upper = ends
    general = [
        lower + (upper - lower + 1) * Fraction(chance.randrange(997), 997) - Fraction(1, 2) for _ in range(12)
    ]
    return [lower, upper, *(Fraction(round(6 * at), 6) for at in general[:6]), *general]


def tree_holds(formula, at):
    """Here a ball that holds zero counts as zero, since the tree says that a point is on the circle."""
    if formula.kind != "atom":
        return (all if formula.kind in ("and", "true") else any)(
            tree_holds(part, at) for part in formula.parts
        )
    values = {"pi": arb.pi(), "t": ball(at) * arb.pi()}
    for parts in range(1, 9):
        argument, angle = "t" if parts == 1 else f"t/{parts}", values["t"] / parts
        values |= {f"cos({argument})": angle.cos(), f"sin({argument})": angle.sin()}
    total = arb(0)
    for powers, weight in formula.polynomial.terms.items():
        term = arb(weight)
        for name, power in zip(formula.polynomial.variables, powers, strict=True):
            for _ in range(power):
                term *= values[name]
        total += term
    return ORDERS[formula.relation](0 if total.contains(0) else sign(total), 0)


def has_roots(formula):
    return formula.kind in ("root", "exists", "forall") or any(map(has_roots, formula.parts))


@pytest.fixture(autouse=True)
def precision(monkeypatch):
    monkeypatch.setattr("flint.ctx.prec", 400)


def decided(holds, places):
    for at in places:
        try:
            yield at, holds(at)
        except Undecided:
            continue


def test_a_formula_is_read_as_the_same_set_of_angles():
    compared = 0
    for seed in range(CASES):
        chance = random.Random(seed)
        text, holds, ends = random_formula(chance, [1, 2, 3, 4])
        tree = subcad.Problem(text).formula
        if not has_roots(tree):
            for at, truth in decided(holds, points(chance, ends)):
                assert tree_holds(tree, at) == truth, (text, at)
                compared += 1
    assert compared > 7 * CASES


def test_a_sentence_is_true_of_its_witness_or_at_no_point():
    outcomes = []
    for seed in range(CASES):
        chance = random.Random(seed)
        text, holds, ends = random_formula(chance, [1, 2])
        decision = subcad.decide(f"exists t: {text}")
        outcomes.append(decision.truth)
        if not decision.truth:
            assert not any(truth for _, truth in decided(holds, points(chance, ends))), text
            continue
        angle = ball(Fraction(decision.witness["t"].decimal(50)))
        for name in ("cos", "sin"):
            assert abs(getattr(angle, name)() - arb(decision.witness[f"{name}(t)"].decimal(60))) < 1e-49, text
        # The witness is rounded, so it may lie just beside a multiple of pi that the formula names.
        at = Fraction((angle / arb.pi()).mid().str(60, radius=False))
        named, step = at.limit_denominator(10**6), Fraction(1, 10**45)
        nearby = [named] if abs(named - at) < step else [at - step, at + step]
        truths = [truth for _, truth in decided(holds, nearby)]
        assert any(truths) or not truths, text
    assert min(outcomes.count(True), outcomes.count(False)) >= CASES // 8


def test_constants_are_the_right_numbers():
    for denominator in range(1, 14):
        for numerator in range(-denominator, 2 * denominator + 1, 1 + denominator // 5):
            for name in ("cos", "sin"):
                found = subcad.Real(f"{name}({numerator}*pi/{denominator})").decimal(30)
                assert abs(getattr(arb.pi() * numerator / denominator, name)() - arb(found)) < 1e-29


def test_constants_of_one_field_are_the_right_numbers():
    for seed in range(CASES // 2):
        chance = random.Random(seed)
        base = chance.choice([7, 9, 5])
        waves = [(chance.choice(["sin", "cos"]), multiple(chance, [base, base, 2 * base])) for _ in range(3)]
        value = sum(
            weight * getattr(ball(at) * arb.pi(), name)() for weight, (name, at) in enumerate(waves, 1)
        )
        text = " + ".join(f"{weight}*{name}({at}*pi)" for weight, (name, at) in enumerate(waves, 1))
        assert abs(value - arb(subcad.Real(text).decimal(30))) < 1e-29, text


def test_sympy_angles_go_in_and_come_back():
    t, x = sympy.symbols("t x")
    given = [t > 0, t < sympy.pi, x**2 < sympy.cos(t / 2) - sympy.sin(sympy.pi / 6)]
    answer = subcad.eliminate(subcad.exists(x, given)).to_sympy()
    assert answer.free_symbols == {t} and answer.has(sympy.cos(t / 2))
    assert [bool(answer.subs(t, value)) for value in (-sympy.pi / 2, sympy.pi / 2, 2 * sympy.pi / 3)] == [
        False,
        True,
        False,
    ]
    assert subcad.Problem(given).angles == ("t",)
    assert subcad.maximize(sympy.sin(t) + sympy.cos(t)).value ** 2 == 2
    with pytest.raises(subcad.InputError, match="free angle"):
        subcad.exists("t", "sin(t) > x")

"""Random formulae as SymPy prints them for four systems. Each is read as the same set, or is refused."""

import os
import random
from collections import Counter

import pytest
import sympy
from sympy.printing.maple import maple_code
from sympy.printing.mathematica import mathematica_code

import subcad

CASES = int(os.environ.get("SUBCAD_CASES", "60"))
PRINTERS = {"text": str, "latex": sympy.latex, "mathematica": mathematica_code, "maple": maple_code}
VARIABLES = sympy.symbols("x y f", real=True)
FOREIGN = [
    sympy.exp,
    sympy.floor,
    sympy.gamma,
    sympy.erf,
    sympy.Function("u"),
    sympy.Heaviside,
    sympy.LambertW,
    sympy.factorial,
]
CONSTANTS = [sympy.EulerGamma, sympy.Catalan, sympy.pi]


def term(chance, depth):
    if depth == 0:
        return chance.choice(
            [*VARIABLES, *VARIABLES, sympy.Rational(chance.randint(-5, 5), chance.randint(1, 3))]
        )
    a, b = term(chance, depth - 1), term(chance, chance.randrange(depth))
    makers = [
        lambda: a + b,
        lambda: a - b,
        lambda: a * b,
        lambda: a * (b + 1),
        lambda: a / (b**2 + 1),
        lambda: a**2,
        lambda: sympy.sqrt(a**2 + 2),
        lambda: abs(a) * chance.choice([1, b]),
        lambda: chance.choice([sympy.Min, sympy.Max])(a, b),
        lambda: sympy.sign(a),
        lambda: sympy.Piecewise((a, relation(chance, 0)), (b, True)),
    ]
    if chance.random() < 0.03:
        return chance.choice([chance.choice(FOREIGN)(a + VARIABLES[0]), a + chance.choice(CONSTANTS)])
    return chance.choice(makers)()


def relation(chance, depth):
    kind = chance.choice([sympy.Lt, sympy.Le, sympy.Gt, sympy.Ge, sympy.Eq, sympy.Ne])
    return kind(term(chance, depth), term(chance, chance.randint(0, min(depth, 1))))


def formula(chance, depth):
    if depth == 0:
        return relation(chance, chance.randint(0, 2))
    kind, count = chance.choice(
        [
            (sympy.And, 2),
            (sympy.Or, 2),
            (sympy.Not, 1),
            (sympy.Implies, 2),
            (sympy.Xor, 2),
            (sympy.Xor, 3),
            (sympy.Equivalent, 2),
            (sympy.Equivalent, 3),
            (sympy.ITE, 3),
            (sympy.And, 3),
        ]
    )
    return kind(*(formula(chance, chance.randrange(depth)) for _ in range(count)))


def printed(given):
    for name, printer in PRINTERS.items():
        # These are printed as `gamma` and `G`, which no reader can tell from variables.
        if (name in ("latex", "maple") and given.has(sympy.EulerGamma)) or (
            name == "latex" and given.has(sympy.Catalan)
        ):
            continue
        try:
            yield name, printer(given)
        except (NotImplementedError, TypeError):
            continue


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_none_is_misread():
    read = Counter()
    for seed in range(CASES):
        chance = random.Random(seed)
        try:
            given = formula(chance, chance.randint(0, 2))
        except (TypeError, ValueError, RecursionError):
            continue
        points = [
            {variable: sympy.Rational(chance.randint(-4, 4), chance.randint(1, 2)) for variable in VARIABLES}
            for _ in range(6)
        ]
        truths = None
        for name, text in printed(given):
            try:
                problem = subcad.Problem.parse(text)
            except subcad.InputError:
                continue
            assert set(problem.variables) <= set(map(str, VARIABLES)), (seed, text)
            # All at once, since SymPy's Equivalent goes wrong where a step makes two parts alike.
            truths = truths or [bool(given.xreplace(point)) for point in points]
            for point, truth in zip(points, truths, strict=True):
                place = subcad.Point(
                    {str(variable): subcad.Real(str(value)) for variable, value in point.items()}
                )
                assert place.satisfies(problem.formula) == truth, (seed, text, point)
            read[name] += 1
    print(read)
    assert all(read[name] > CASES // 3 for name in PRINTERS)

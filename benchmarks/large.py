"""Writes large inputs of many shapes, each at several sizes, for `make overshoot`. Usage: large.py FOLDER"""

import random
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

# The most variables that any shape has. With those that lowering adds, some pass the limit on input.
WIDE = 400


def script(reals: int, commands: Iterable[str], booleans: int = 0) -> str:
    lines = [f"(declare-const x{i} Real)" for i in range(reals)]
    lines += [f"(declare-const b{i} Bool)" for i in range(booleans)]
    return "\n".join([*lines, *commands, "(check-sat)", "(get-model)", ""])


def apply(operator: str, arguments: Iterable[str]) -> str:
    return f"({operator} {' '.join(arguments)})"


def nest(depth: int, core: str, wrap: Callable[[int, str], str]) -> str:
    for level in range(depth):
        core = wrap(level, core)
    return core


def digits(count: int, seed: int) -> str:
    return "7" + "".join(random.Random(seed).choices("0123456789", k=count - 1))


def long_clause(n: int) -> str:
    return script(2, [apply("assert", [apply("or", (f"(= (* x0 x1) {i})" for i in range(n)))])])


def many_clauses(n: int) -> str:
    clause = "(assert (or b{} (> (* x{} x{}) {}) (< x{} (- {}))))"
    return script(30, (clause.format(i % 97, i % 30, i % 29, i, i % 23, i) for i in range(n)), 97)


def wide_distinct(n: int) -> str:
    return script(20, [apply("assert", [apply("distinct", (f"(+ x{i % 20} {i})" for i in range(n)))])])


def running_maximum(n: int) -> str:
    steps = [f"(define-fun m{i + 1} () Real (ite (> x{i + 1} m{i}) x{i + 1} m{i}))" for i in range(n)]
    return script(n + 1, ["(define-fun m0 () Real x0)", *steps, f"(assert (< m{n} x0))"])


def nested_conditionals(n: int) -> str:
    term = nest(n, "x0", lambda i, inner: f"(ite (> x1 {i}) (* {i} x0) {inner})")
    return script(2, [f"(assert (= (* x1 x1) {term}))"])


def sum_of_conditionals(n: int) -> str:
    total = apply("+", (f"(ite b{i} x{i % 5} 1)" for i in range(n)))
    return script(5, [f"(assert (= {total} (* x0 x0)))"], n)


def doubling_definitions(n: int) -> str:
    step = "(define-fun p{0} () Bool (xor p{1} (and p{1} (> (* x0 x1) {0}))))"
    steps = [step.format(i + 1, i) for i in range(n)]
    return script(
        2, ["(define-fun p0 () Bool (> x0 0))", *steps, f"(assert (forall ((y Real)) (or p{n} (> y x0))))"]
    )


def doubling_macros(n: int) -> str:
    steps = [f"(define-fun f{i + 1} ((t Real)) Real (+ (f{i} (+ t 1)) (f{i} (* t 3))))" for i in range(n)]
    return script(1, ["(define-fun f0 ((t Real)) Real (* t t))", *steps, f"(assert (> (f{n} x0) 0))"])


def chain_of_lets(n: int) -> str:
    bindings = "".join(f"(let ((t{i + 1} (+ t{i} (* {i} x{i % 9} x{i % 7})))) " for i in range(n))
    return script(9, [f"(assert (let ((t0 x0)) {bindings}(> t{n} 0){')' * n}))"])


def chain_of_equations(n: int) -> str:
    return script(n + 1, (f"(assert (= x{i + 1} (+ (* x{i} x{i}) {i})))" for i in range(n)))


def long_fractions(n: int) -> str:
    def row(i: int) -> str:
        terms = (f"(* (/ {digits(n, 3 + 8 * i + 2 * j)} {digits(n, 101 + i + j)}) x{j})" for j in range(3))
        return f"(assert (> {apply('+', terms)} {i}))"

    return script(3, map(row, range(4)))


def nested_absolute_values(n: int) -> str:
    return nest(n, "x0", lambda i, inner: f"abs({inner} - {i}*x1)") + " < 1"


def nested_radicals(n: int) -> str:
    return nest(n, "x0", lambda i, inner: f"sqrt({inner} + {i}*x1)") + " < x1"


def nested_equivalences(n: int) -> str:
    return nest(n, "x0 > 0", lambda i, inner: f"({inner}) <=> x0*x1 > {i}")


def nested_junctions(n: int) -> str:
    return nest(n, "x0 > 0", lambda i, inner: f"x0^2 > {i}*x1 {('and', 'or')[i % 2]} ({inner})")


def alternating_quantifiers(n: int) -> str:
    word = ("exists", "forall")
    return nest(n, "x0 > 0", lambda i, inner: f"{word[i % 2]} x{i}: x{i}*x{i + 1} > {i} or ({inner})")


def many_quantifiers(n: int) -> str:
    return " and ".join(f"(exists y: y^2 + {i}*x0*y < x1)" for i in range(n))


def many_lines(n: int) -> str:
    return " or ".join(f"{i}*x0 + {i % 17 + 1}*x1 = {i % 101}" for i in range(n))


def wide_ring(n: int) -> str:
    return " and ".join(f"x{i % WIDE}*x{i * 7 % WIDE} + x{i * 13 % (WIDE - 1)} > {i}" for i in range(n))


def long_polynomial(n: int) -> str:
    return " + ".join(f"{i + 1}*x0^{i % 41}*x1^{i % 43}*x2^{i % 47}" for i in range(n)) + " > 0"


def high_power(n: int) -> str:
    return f"(x0 + x1 + x2 + 1)^{n} > x0*x1"


def high_degree(n: int) -> str:
    return f"x0^{n} + 3*x1^{n - 1}*x0 = 2 and x0^2 + x1^2 < 7"


def long_numbers(n: int) -> str:
    a, b, c, d = (digits(n, seed) for seed in (3, 5, 7, 11))
    return f"{a}*x0^2 + {b}*x1^2 < {c} and {d}*x0*x1 > {a} + x0/{b}"


SCRIPTS = {
    long_clause: (800, 20_000, 300_000),
    many_clauses: (1000, 20_000, 120_000),
    wide_distinct: (100, 600, 5000),
    running_maximum: (12, 40, 200),
    nested_conditionals: (30, 200, 900),
    sum_of_conditionals: (12, 100, 400),
    doubling_definitions: (12, 20, 3000),
    doubling_macros: (10, 16, 40),
    chain_of_lets: (1000, 20_000, 150_000),
    chain_of_equations: (12, 40, 500),
    long_fractions: (3000, 30_000, 100_000),
}
FORMULAE = {
    nested_absolute_values: (8, 40, 300),
    nested_radicals: (6, 30, 300),
    nested_equivalences: (10, 16, 300),
    nested_junctions: (30, 200, 450),
    alternating_quantifiers: (10, 60, 300),
    many_quantifiers: (50, 500, 20_000),
    many_lines: (300, 10_000, 250_000),
    wide_ring: (400, 5000, 100_000),
    long_polynomial: (300, 5000, 80_000),
    high_power: (20, 60, 150),
    high_degree: (100, 2000, 10_000),
    long_numbers: (3000, 30_000, 150_000),
}

if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    for shapes, extension in (SCRIPTS, "smt2"), (FORMULAE, "cad"):
        for shape, sizes in shapes.items():
            for size in sizes:
                (folder / f"{shape.__name__}-{size}.{extension}").write_text(shape(size))

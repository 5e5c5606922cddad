"""In a real Sage: `make test-sage` installs one."""

import subprocess
import sys
from fractions import Fraction

import pytest

import subcad

sage = pytest.importorskip("sage.all__sagemath_symbolics")
AA, QQ, ZZ, SR = sage.AA, sage.QQ, sage.ZZ, sage.SR
x, y, b = SR.var("x y b")


def test_relations_and_lists_of_them():
    assert str(subcad.eliminate(x**2 / 2 < 3 * b)) == str(subcad.eliminate("x^2/2 < 3*b"))
    assert not subcad.decide([x**2 + y**2 < 1, x * y > QQ("1/2")]).truth
    assert subcad.decide([x**2 + y**2 <= 1, x * y >= QQ("1/2")]).truth
    assert not subcad.decide([x != 0, x**3 == 0]).truth


def test_an_equation_is_a_constraint():
    circle = x**2 + y**2 == 1
    assert subcad.Problem(circle, [x, y], constraint=circle, variety=True).count().cells == 4


def test_radicals_quotients_and_cases():
    witness = subcad.decide([sage.sqrt(x) + 1 / x == QQ("9/4"), abs(x - 5) <= 1]).witness
    assert witness[x] == 4
    assert subcad.decide(sage.max_symbolic(x, 0) * sage.sgn(x) == sage.RR("0.1")).witness[x] == Fraction(
        1, 10
    )


@pytest.mark.parametrize("ring", [ZZ, QQ])
def test_polynomials_of_a_ring(ring):
    u, v = ring["u, v"].gens()
    problem = subcad.Problem(variables=[u, v])
    problem.add_polynomials([u**2 + v**2 - 1, ring["u"].gen() * 10**5000])
    assert problem.set(layers=ZZ(3), time_limit=sage.RR(60)).count().cells == 23


def test_numbers_go_both_ways():
    (value,) = subcad.decide([x**5 - x == 1]).witness.values()
    algebraic = AA(value)
    assert algebraic.parent() is AA and algebraic**5 - algebraic == 1
    assert subcad.Real(algebraic) == value
    assert subcad.Real(-AA(2).sqrt()) == subcad.Real("-sqrt(2)")
    assert AA(subcad.Real(QQ("-2/3"))) == QQ("-2/3") and value > ZZ(1)
    assert subcad.decide(x == SR(algebraic)).witness[x] == value


def test_what_has_no_meaning_here_is_refused():
    for given in (sage.exp(x) > 1, x > sage.pi, x**y > 1, x == sage.I, SR.var("n", domain="integer") > 0):
        with pytest.raises(subcad.InputError):
            subcad.decide(given)
    with pytest.raises(subcad.InputError, match="over ZZ or QQ"):
        subcad.Problem().add_polynomials([sage.GF(7)["t"].gen()])


def test_ctrl_c_stops_a_call_and_still_stops_sage():
    program = """if True:
        import os, signal, threading, cysignals.tests, subcad
        from sage.all__sagemath_symbolics import SR
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        try:
            subcad.Problem(SR.var("x") ** 5040 > 1, time_limit=60, memory_limit=10**9).count()
        except KeyboardInterrupt:
            print("stopped", repr(cysignals.tests.test_sig_on(200)))
    """
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, timeout=120, check=False
    )
    assert done.stdout.strip() == "stopped KeyboardInterrupt()", done.stderr

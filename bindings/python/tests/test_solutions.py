import math

import pytest

import subcad


def test_solutions_come_by_name_and_in_order():
    found = subcad.solve("x^2 + y^2 = 5 and x*y = 2 and x > 0")
    assert (found.count, found.cases) == (2, None)
    assert [(point["x"], point["y"]) for point in found] == [(1, 2), (2, 1)]


def test_infinitely_many_are_described_and_cannot_be_listed():
    found = subcad.solve("x^2 = 1 and y > x")
    assert found.count == math.inf
    assert not subcad.decide(f"not (({found.cases.to_readable()}) iff (x^2 = 1 and y > x))")
    with pytest.raises(subcad.InputError, match="infinitely many"):
        list(found)


def test_parameters_are_divided_by_count():
    exact = subcad.classify("x^2 = a", "a")
    assert [(region.count, str(region.formula)) for region in exact.regions] == [
        (0, "a < 0"),
        (1, "a = 0"),
        (2, "a > 0"),
    ]
    assert (exact.exact, exact.boundary, exact.thresholds) == (True, (), (0,))
    assert exact.regions[1].sample["a"] == 0
    assert "2 solutions" in exact.plot(window=(-1, 1))
    generic = subcad.classify("x^3 + p*x + q = 0", ["p", "q"], "generic")
    assert (generic.exact, [region.count for region in generic.regions]) == (False, [1, 3])
    assert list(map(str, generic.boundary)) == ["4*p^3 + 27*q^2"]

"""Statistics, on an answer and in a record of the caller's."""

import dataclasses
import pickle

import pytest

import subcad

EMPTY = "x^2 + y^2 < 1 and x*y > 1"


def test_each_kind_of_answer_has_its_statistics():
    solver = subcad.Solver(method="global")
    solver.add(EMPTY)
    answers = [
        subcad.decide(EMPTY, method="global"),
        solver.check(),
        subcad.eliminate("exists y: x^2 + y^4 < 1 + y", method="global"),
        subcad.minimize("x + y", "x^2 + y^2 <= 1", method="global"),
    ]
    for answer in answers:
        won = next(turn for turn in answer.statistics.turns if turn.outcome == "answered")
        assert won.entrant.startswith("global/") and won.round >= 1 and won.steps > 0
        assert 0 < won.work.cells <= answer.statistics.work.cells
        assert won.entrant in str(answer.statistics)


def test_a_record_is_added_to_by_any_call():
    statistics = subcad.Statistics()
    problem = subcad.Problem(EMPTY, statistics=statistics, method="global")
    assert problem.count().cells == statistics.work.cells
    with pytest.raises(subcad.LimitError):
        problem.set(cell_limit=1).decide()
    assert [turn.outcome for turn in statistics.turns] == ["stopped"]
    problem.set(cell_limit=None, statistics=None).decide()
    assert len(statistics.turns) == 1


def test_a_decision_is_still_plain_data():
    decision = subcad.decide(EMPTY)
    copy = pickle.loads(pickle.dumps(decision))
    assert decision == copy == subcad.Decision(False, None)
    assert dataclasses.astuple(decision) == (False, None) and copy.statistics is None

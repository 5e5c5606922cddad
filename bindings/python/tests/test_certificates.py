"""Certificates come from every kind of answer."""

import pickle

import pytest

import subcad

DISC = "x^2 + y^2 <= 2"


def test_each_answer_has_one():
    family = subcad.Problem.parse("formula: x^2 <= 1\nminimize: a*x\nparameters: a")
    answers = [
        subcad.decide(DISC),
        subcad.eliminate(f"exists y: {DISC}"),
        subcad.maximize("x", DISC),
        family.optimal_value(),
        subcad.Solver().check(DISC),
        subcad.Problem(DISC, invariance="local", solutions=True).compute(),
    ]
    for answer in answers:
        assert "(assert" in str(subcad.check_certificate(answer.certificate()))


def test_it_obeys_the_problem_s_present_limits():
    problem, token = subcad.Problem("x^2 + y^2 < 1 and x*y > 1"), subcad.CancelToken()
    decision = problem.decide()
    token.cancel()
    problem.set(cancel=token)
    with pytest.raises(subcad.LimitError, match="cancel"):
        decision.certificate()


def test_some_answers_have_none():
    copy = pickle.loads(pickle.dumps(subcad.decide("x^2 < 0")))
    for answer in [copy, subcad.Problem(DISC).eliminate("generic"), subcad.Problem(DISC).compute()]:
        with pytest.raises(subcad.InputError, match="certificate"):
            answer.certificate()

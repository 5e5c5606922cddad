import pytest

import subcad

SPHERE = "x^2 + y^2 + z^2 = 1 and x*y + z > 0 and x^3 - y + z^2 < 0"


def rows(arrays):
    columns = arrays.index, arrays.approximate_sample, arrays.signs, arrays.dimension, arrays.truth
    return [list(row) for row in zip(*(column.tolist() for column in columns), strict=True)]


def rows_of(cells):
    return [
        [
            list(cell.index),
            list(cell.approximate_sample),
            [2 if sign is None else sign for sign in cell.signs],
            cell.dimension,
            cell.truth,
        ]
        for cell in cells
    ]


@pytest.mark.parametrize(
    ("formula", "invariance"),
    [(SPHERE, "sign"), (SPHERE, "constraint"), (SPHERE, "local"), ("1 < 2", "auto")],
)
def test_arrays_say_what_cells_do(formula, invariance):
    problem = subcad.Problem(formula, invariance=invariance)
    cad = problem.compute()
    assert rows(cad.arrays()) == rows(problem.stream().arrays()) == rows_of(cad)


def test_arrays_and_single_cells_can_be_mixed():
    problem = subcad.Problem(SPHERE, invariance="sign")
    stream = problem.stream()
    found = rows_of([next(stream)]) + rows(stream.arrays(5)) + rows(stream.arrays(0))
    found += rows(stream.arrays(200)) + rows_of([next(stream)]) + rows(stream.arrays())
    assert found == rows_of(problem.compute())
    assert stream.arrays().index.shape == (0, 3)
    with pytest.raises(subcad.InputError, match="negative"):
        stream.arrays(-1)


@pytest.mark.parametrize(("cells", "singly"), [(10, 0), (10, 1), (100, 1)])
def test_a_limit_is_not_taken_for_the_end(cells, singly):
    stream = subcad.Problem(SPHERE, invariance="sign", cell_limit=cells).stream()
    for _ in range(singly):
        next(stream)
    with pytest.raises(subcad.LimitError):
        stream.arrays()

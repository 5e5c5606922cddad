"""One timed question from Python, in a process of its own so that any build can be asked.

Usage: ask.py QUESTION FILE SECONDS [OPTIONS AS JSON]
Prints the seconds and the answer, or nothing at a limit.
"""

import json
import re
import sys
import time
from collections.abc import Callable

import subcad

QUESTIONS: dict[str, Callable[[subcad.Problem], object]] = {
    "count": lambda problem: problem.count().cells,
    "arrays": lambda problem: len(problem.compute().arrays()),
    "eliminate": lambda problem: f"{len(re.findall('[<>!]=|[<>=]', str(problem.eliminate())))} atoms",
    "solve": lambda problem: problem.solve().count,
    "decide": lambda problem: "sat" if problem.decide() else "unsat",
}


def main(question: str, file: str, seconds: str, options: str = "{}") -> None:
    if question == "arrays":
        import numpy  # noqa: F401 (its start-up is not ours)
    start = time.perf_counter()
    try:
        answer = QUESTIONS[question](
            subcad.Problem.read(file, time_limit=float(seconds), **json.loads(options))
        )
    except subcad.LimitError:
        return
    print(time.perf_counter() - start, answer)


if __name__ == "__main__":
    main(*sys.argv[1:])

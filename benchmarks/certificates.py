"""Certifies the answer to each problem and checks it, on one thread. Prints how many, how large and how long.

A problem counts only if the checker accepts its certificate. Times are processor time, with start-up.
"""

import argparse
import pathlib
import resource
import statistics
import subprocess
import sys
import tempfile
from typing import NamedTuple


class Run(NamedTuple):
    size: int
    certifying: float
    checking: float


def timed(command: list[str | pathlib.Path], seconds: float) -> float | None:
    """The time of a command, or None if it reaches a limit. Any other failure ends the benchmark."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=seconds, check=False)
    except subprocess.TimeoutExpired:
        return None
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode not in (0, 3):
        sys.exit(f"{' '.join(map(str, command))}: {done.stderr}")
    used = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return None if done.returncode else max(used, 1e-4)


def run(folder: pathlib.Path, verb: str, problem: pathlib.Path, seconds: float) -> Run | None:
    with tempfile.TemporaryDirectory() as scratch:
        proof = pathlib.Path(scratch, "proof")
        ask: list[str | pathlib.Path] = [folder / "subcad", verb, problem, "--threads", "1"]
        certifying = timed([*ask, "--certificate", proof], seconds)
        if certifying is None:
            return None
        file = [problem] if problem.suffix == ".smt2" else []
        checking = timed([folder / "subcad-check", proof, *file], seconds)
        return None if checking is None else Run(proof.stat().st_size, certifying, checking)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=pathlib.Path, help="the folder of subcad and subcad-check")
    parser.add_argument("verb", choices=["decide", "eliminate", "optimize"])
    parser.add_argument("problems", type=pathlib.Path, nargs="+")
    parser.add_argument("--seconds", type=float, default=5, help="for each program on each problem")
    args = parser.parse_args()
    runs = []
    for problem in args.problems:
        found = run(args.programs, args.verb, problem, args.seconds)
        if found:
            runs.append(found)
        else:
            print("not certified:", problem, flush=True)
    print(f"{len(runs)} of {len(args.problems)} certified")
    if runs:
        sizes = [each.size / 1000 for each in runs]
        ratio = statistics.geometric_mean(each.checking / each.certifying for each in runs)
        print(f"size: median {statistics.median(sizes):.1f} kB, largest {max(sizes):.0f} kB")
        print(f"checking over certifying: geometric mean {ratio:.2f}")


if __name__ == "__main__":
    main()

"""Times subcad beside each installed peer, on the same problems in the same variable order.

A .cad file is a job for cells, a .qe file for elimination and a .smt2 file for decision.
"""

import argparse
import json
import os
import re
import statistics
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

import peers
from peers import Run

Job = Callable[[Path], tuple[Run, Run | None]]

HERE = Path(__file__).resolve().parent
PACKAGE = HERE.parent / "bindings/python/src"

REFUSED = "not-well-oriented"

# Short jobs are repeated for about this long, and the least time is kept.
REPEAT_FOR = 2.0

TURNS = 5
CORES = len(os.sched_getaffinity(0))


def fastest(runs: Iterable[Run]) -> Run:
    return min(runs, key=lambda each: each.seconds or float("inf"))


def best(run: Callable[[], Run]) -> Run:
    runs = [run()]
    while (
        runs[-1].seconds is not None
        and len(runs) < 5
        and sum(each.seconds or 0 for each in runs) < REPEAT_FOR
    ):
        runs.append(run())
    return fastest(runs)


@dataclass(frozen=True)
class Bench:
    """The jobs, for the build in `target`. A folder `bindings` there holds that build's own."""

    target: Path
    seconds: float
    peer_seconds: float
    use_peers: bool

    def has(self, peer: str) -> bool:
        return self.use_peers and peers.installed(peer)

    def visit(
        self,
        file: Path,
        projection: str = "auto",
        invariance: str = "sign",
        layers: int = 0,
        variety: bool = False,
        threads: int = 1,
        store: bool = False,
        by_clock: bool = False,
    ) -> Run:
        """Visits every cell from C. The time is the processor's, unless `by_clock`.

        The memory is the whole process's, or for `store` what the job added.
        """
        from subcad._abi import code_of, name_of

        numbers = (
            code_of("projection", projection),
            code_of("invariance", invariance),
            layers,
            int(variety),
            threads,
            self.seconds,
            int(store),
        )
        output, _ = peers.execute(
            [str(self.target / "bench-visit"), str(file), *map(str, numbers)], self.seconds + 1
        )
        if len(output.split()) != 6:
            return Run(None, "-")
        status, cells, wall, processor, before, peak = map(float, output.split())
        memory = int(peak - before * store)
        if status:
            return Run(None, REFUSED if name_of("error", int(status)) == REFUSED else f">{cells:.0f}", memory)
        return Run(wall if by_clock else processor, f"{cells:.0f}", memory)

    @staticmethod
    def polynomials(file: Path) -> tuple[tuple[str, ...], list[str]]:
        import subcad

        problem = subcad.Problem.read(file)
        return problem.variables, [str(polynomial) for polynomial in problem.polynomials]

    def complete(self, file: Path) -> tuple[Run, Run | None]:
        peer = peers.qepcad_cells(*self.polynomials(file), self.peer_seconds) if self.has("qepcad") else None
        ours = best(lambda: self.visit(file, "mccallum"))
        # QEPCAD's operator gives the same cells, but is refused where it is not known to be right.
        if ours.answer == REFUSED:
            ours = best(lambda: self.visit(file))
            ours = Run(ours.seconds, ours.answer + " auto", ours.peak_bytes)
        return ours, peer

    def open(self, file: Path) -> tuple[Run, Run | None]:
        peer = (
            best(lambda: peers.gcad_open_cells(*self.polynomials(file), self.peer_seconds))
            if self.has("gcad")
            else None
        )
        return best(lambda: self.visit(file, "leading", layers=1)), peer

    def against_one_thread(self, file: Path, job: Callable[[], Run]) -> tuple[Run, Run | None]:
        """Timed in turns, since a shared machine drifts. The turn with the median ratio is kept."""
        turns = [(job(), self.visit(file, invariance="auto", by_clock=True)) for _ in range(TURNS)]
        turns.sort(key=lambda turn: (turn[1].seconds or 0) / (turn[0].seconds or 1))
        return turns[TURNS // 2]

    def threads(self, file: Path) -> tuple[Run, Run | None]:
        return self.against_one_thread(
            file, lambda: self.visit(file, invariance="auto", threads=CORES, by_clock=True)
        )

    def copies(self, file: Path) -> tuple[Run, Run | None]:
        """A separate process on each core, and the time for each answer: the most that threads could gain."""

        def all_at_once() -> Run:
            with ThreadPoolExecutor(CORES) as pool:
                runs = list(
                    pool.map(lambda _: self.visit(file, invariance="auto", by_clock=True), range(CORES))
                )
            rate = sum(1 / run.seconds for run in runs if run.seconds)
            return Run(1 / rate if rate else None, runs[0].answer)

        return self.against_one_thread(file, all_at_once)

    def variety(self, file: Path) -> tuple[Run, Run | None]:
        return best(lambda: self.visit(file, "mccallum", "constraint", variety=True, store=True)), None

    def arrays(self, file: Path) -> tuple[Run, Run | None]:
        """The stored variety into NumPy's arrays, and into a C caller's."""
        options = {"projection": "mccallum", "invariance": "constraint", "variety": True, "threads": 1}
        turns = [
            (
                self.ask("arrays", file, **options),
                self.visit(file, "mccallum", "constraint", variety=True, store=True, by_clock=True),
            )
            for _ in range(TURNS)
        ]
        ours, peer = zip(*turns, strict=True)
        return fastest(ours), fastest(peer)

    def adjacency(self, file: Path) -> tuple[Run, Run | None]:
        """The true cells and their adjacent pairs, beside those cells alone. Neither is read out."""

        def run(*flags: str) -> Run:
            command = [str(self.target / "bench-adjacency"), str(file), str(self.seconds), *flags]
            output = peers.execute(command, self.seconds + 1)[0].split()
            return Run(float(output[1]), output[0]) if len(output) == 2 else Run(None, "-")

        return best(lambda: run("pairs")), best(run)

    def local(self, file: Path) -> tuple[Run, Run | None]:
        """Counts the true cells by local projection, and by global."""

        def count(invariance: str) -> Run:
            return self.ask("count", file, invariance=invariance, solutions=True)

        return best(lambda: count("local")), best(lambda: count("auto"))

    def ask(self, question: str, file: Path, **options: object) -> Run:
        package = self.target / "bindings/python/src" if (self.target / "bindings").is_dir() else PACKAGE
        command = [
            "env",
            f"PYTHONPATH={package}",
            f"SUBCAD_LIBRARY={self.target}/lib/libsubcad.so",
            sys.executable,
        ]
        command += [str(HERE / "ask.py"), question, str(file), str(self.seconds), json.dumps(options)]
        found = re.fullmatch(r"([\d.e-]+) (.*)\n", peers.execute(command, self.seconds + 2)[0])
        return Run(float(found[1]), found[2]) if found else Run(None, "-")

    def eliminate(self, file: Path) -> tuple[Run, Run | None]:
        peer = peers.qepcad_eliminate(file, self.peer_seconds) if self.has("qepcad") else None
        return self.ask("eliminate", file), peer

    def decide(self, file: Path) -> tuple[Run, Run | None]:
        peer = peers.z3_decide(file, self.peer_seconds) if self.has("z3") else None
        return self.ask("decide", file), peer

    def solve(self, file: Path) -> tuple[Run, Run | None]:
        """The file's formula must be a conjunction of equations."""
        names, equations = self.polynomials(file)
        peer = best(lambda: peers.msolve(names, equations, self.peer_seconds)) if self.has("msolve") else None
        return best(lambda: self.ask("solve", file, threads=1)), peer


# For each job: its files, its peer, and which rows the summary is over.
JOBS: dict[str, tuple[str, str, str, Callable[[Run, Run], bool]]] = {
    "complete": (".cad", "QEPCAD", "that take QEPCAD 1 s or more", lambda _, peer: (peer.seconds or 0) >= 1),
    "open": (".cad", "gcad", "with 10,000 cells or more", lambda ours, _: int(ours.answer) >= 10_000),
    "threads": (
        ".cad",
        "1 thread",
        "that take one thread 1 s or more",
        lambda _, peer: (peer.seconds or 0) >= 1,
    ),
    "copies": (
        ".cad",
        "1 thread",
        "that take one thread 1 s or more",
        lambda _, peer: (peer.seconds or 0) >= 1,
    ),
    "variety": (".cad", "", "", lambda *_: False),
    "arrays": (".cad", "C", "with 10,000 cells or more", lambda ours, _: int(ours.answer) >= 10_000),
    "local": (".cad", "global", "with 1,000 cells or more", lambda _, peer: int(peer.answer) >= 1000),
    "adjacency": (
        ".cad",
        "cells alone",
        "with 1,000 cells or more",
        lambda _, peer: int(peer.answer) >= 1000,
    ),
    "eliminate": (
        ".qe",
        "QEPCAD",
        "that take QEPCAD 0.1 s or more",
        lambda _, peer: (peer.seconds or 0) >= 0.1,
    ),
    "solve": (".cad", "msolve", "that take msolve 0.2 s or more", lambda _, peer: (peer.seconds or 0) >= 0.2),
    "decide": (".smt2", "z3", "in all", lambda *_: True),
}


def columns(run: Run | None) -> str:
    if run is None:
        return ""
    seconds = "-" if run.seconds is None else f"{run.seconds:.4f}"
    return f"{run.answer:>15} {seconds:>9} " + (f"{run.peak_bytes / 1e6:7.1f}" if run.peak_bytes else " " * 7)


def table(name: str, job: Job, files: list[Path]) -> None:
    _, peer_name, which, counts = JOBS[name]
    print(
        f"\n{name:40}"
        + "".join(f"{who:>15} {'seconds':>9} {'MB':>7}" for who in ("subcad", peer_name) if who)
        + "    ratio" * bool(peer_name)
    )
    rows, ratios = [], []
    for file in files:
        ours, peer = job(file)
        rows.append((ours, peer))
        ratio = peer.seconds / ours.seconds if peer and peer.seconds and ours.seconds else None
        print(
            f"{file.stem[:39]:40}{columns(ours)}{columns(peer)}" + (f" {ratio:8.2f}" if ratio else ""),
            flush=True,
        )
        if ratio and peer and counts(ours, peer):
            ratios.append(ratio)
    answered = [sum(bool(run and run.seconds) for run in side) for side in zip(*rows, strict=True)]
    print(
        f"answered: subcad {answered[0]} of {len(rows)}"
        + (f", {peer_name} {answered[1]}" if any(peer for _, peer in rows) else "")
    )
    if ratios:
        print(
            f"ratio on the {len(ratios)} problems {which}: "
            f"geometric mean {statistics.geometric_mean(ratios):.2f}, least {min(ratios):.2f}"
        )


def against(name: str, ours: Bench, other: Bench, files: list[Path]) -> None:
    """One job in two builds, in turns since a shared machine drifts."""
    print(
        f"\n{name:40}"
        + "".join(f"{who:>15} {'seconds':>9} {'MB':>7}" for who in ("subcad", "other"))
        + "    ratio"
    )
    rows = []
    for file in files:
        turns: list[list[Run]] = []
        while len(turns) < TURNS and sum(run.seconds or 10 for turn in turns for run in turn) < 10:
            turns.append([getattr(bench, name)(file)[0] for bench in (ours, other)])
        mine, theirs = map(fastest, zip(*turns, strict=True))
        rows.append((mine.seconds, theirs.seconds))
        ratio = f" {theirs.seconds / mine.seconds:8.2f}" if mine.seconds and theirs.seconds else ""
        differs = "  differs" if ratio and mine.answer != theirs.answer else ""
        print(f"{file.stem[:39]:40}{columns(mine)}{columns(theirs)}{ratio}{differs}", flush=True)
    print("answered: subcad {}, other {}".format(*(sum(map(bool, side)) for side in zip(*rows, strict=True))))
    if ratios := [b / a for a, b in rows if a and b and max(a, b) >= 0.005]:
        print(
            f"ratio on the {len(ratios)} problems that take either 5 ms or more: "
            f"geometric mean {statistics.geometric_mean(ratios):.2f}, least {min(ratios):.2f}"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="+", type=Path, help="files, or folders to search")
    parser.add_argument("--target", type=Path, required=True, help="Cargo's target directory")
    parser.add_argument(
        "--jobs", default="complete,open,adjacency,eliminate,decide", help=f"some of {','.join(JOBS)}"
    )
    parser.add_argument("--seconds", type=float, default=10, help="subcad's time for one problem")
    parser.add_argument("--peer-seconds", type=float, help="a peer's time for one problem, if it differs")
    parser.add_argument("--no-peers", action="store_true")
    parser.add_argument("--against", type=Path, help="the target directory of another build, to compare with")
    arguments = parser.parse_args()
    os.environ["SUBCAD_LIBRARY"] = str(arguments.target / "lib/libsubcad.so")
    sys.path.insert(0, str(PACKAGE))
    bench = Bench(
        arguments.target,
        arguments.seconds,
        arguments.peer_seconds or arguments.seconds,
        not arguments.no_peers,
    )
    files = [
        file for path in arguments.problems for file in (sorted(path.rglob("*")) if path.is_dir() else [path])
    ]
    for name in arguments.jobs.split(","):
        if name not in JOBS:
            parser.error(f"there is no job {name}")
        if chosen := [file for file in files if file.suffix == JOBS[name][0]]:
            alone = replace(bench, use_peers=False)
            if bench.use_peers or not arguments.against:
                table(name, getattr(bench, name), chosen)
            if arguments.against:
                against(name, alone, replace(alone, target=arguments.against), chosen)


if __name__ == "__main__":
    main()

"""Counts the eliminations that finish, and the atoms of their answers beside those of the published ones."""

import argparse
import json
import re
import shlex
import statistics
import subprocess
from pathlib import Path


def atoms(program: Path, corpus: Path, command: str, seconds: float) -> int | None:
    try:
        done = subprocess.run(
            [program, *shlex.split(command), "--format", "json"],
            cwd=corpus,
            capture_output=True,
            timeout=seconds,
            check=True,
        )
    except subprocess.SubprocessError:
        return None
    return int(json.loads(done.stdout)["atoms"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the subcad executable")
    parser.add_argument("corpus", type=Path, help="the folder of cases.tsv")
    parser.add_argument("groups", nargs="+")
    parser.add_argument("--seconds", type=float, default=5, help="the time for one problem")
    arguments = parser.parse_args()
    lines = (arguments.corpus / "cases.tsv").read_text().splitlines()
    rows = [line.split("\t") for line in lines]
    for group in arguments.groups:
        cases = [(row[1], json.loads(row[2])) for row in rows if row[0] == group and '"equivalent"' in row[2]]
        ours, published = [], []
        for command, expected in cases:
            count = atoms(arguments.program.resolve(), arguments.corpus, command, arguments.seconds)
            if count is not None:
                ours.append(count)
                published.append(len(re.findall(r"[<>!]=|[<>=]", expected["equivalent"])))
        print(f"{group}: answered {len(ours)} of {len(cases)}")
        for who, counts in (("subcad", ours), ("published", published)) if ours else ():
            print(f"  {who:10} median {statistics.median(counts):g} atoms, {sum(counts)} in all")


if __name__ == "__main__":
    main()

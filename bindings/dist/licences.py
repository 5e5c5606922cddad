"""Gathers into one folder the licences of all that a binary of subcad contains.

Usage: licences.py FOLDER
"""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
TEXT = re.compile(r"licen[cs]e|copying|copyright|unlicense|notice", re.I)

# The C libraries inside crates: the crate, the library's folder there, its name and its home.
BUNDLED = [
    ("gmp-mpfr-sys", "gmp-[0-9]*", "GMP", "https://gmplib.org"),
    ("gmp-mpfr-sys", "mpfr-[0-9]*", "MPFR", "https://www.mpfr.org"),
    ("flint3-sys", "flint", "FLINT", "https://flintlib.org"),
]

PREAMBLE = """\
subcad is under the MIT licence or Apache-2.0, as you choose. Its binaries also contain the parts below, whose
licences are in the folders beside this file.

Some are under the LGPL. If you ship a binary of subcad, you must include these texts, provide the source of those
parts, and let your users rebuild that binary with their own versions: they are linked in statically. That source is
in the crates named here, and subcad's source distribution builds the binaries again from them.

"""


def output(*command: str) -> str:
    return subprocess.run(command, cwd=CHECKOUT, check=True, stdout=subprocess.PIPE, text=True).stdout


def copy_texts(source: Path, target: Path) -> None:
    texts = [file for file in source.iterdir() if file.is_file() and TEXT.match(file.name)]
    if not texts:
        raise SystemExit(f"{source} has no licence text")
    target.mkdir(parents=True)
    for text in texts:
        shutil.copyfile(text, target / text.name)


def gather(folder: Path) -> None:
    cargo = os.environ.get("CARGO", "cargo")
    host = output("rustc", "-vV").split("host: ")[1].split()[0]
    tree = output(cargo, "tree", "--locked", "--edges=normal,no-proc-macro", "--prefix=none")
    linked = set(re.findall(r"^(\S+) v(\S+)", tree, re.M))
    metadata = json.loads(output(cargo, "metadata", "--locked", "--format-version=1", "--filter-platform", host))
    shutil.rmtree(folder, ignore_errors=True)
    lines = []
    for crate in metadata["packages"]:
        name, version, root = crate["name"], crate["version"], Path(crate["manifest_path"]).parent
        # The checker is under subcad's own licences.
        if (name, version) not in linked or name == "subcad-check":
            continue
        copy_texts(root, folder / f"{name}-{version}")
        lines.append(f"{name} {version}: {crate['license']}. {crate['repository'] or ''}".rstrip())
        for owner, pattern, library, home in BUNDLED:
            if owner == name:
                (source,) = root.glob(pattern)
                copy_texts(source, folder / library)
                lines.append(f"{library}, as in {name} {version}: LGPL-3.0-or-later. {home}")
    # Where Rust came without its documentation, the texts of MIT and Apache-2.0 are here already.
    notice = Path(output("rustc", "--print=sysroot").strip()) / "share/doc/rust/COPYRIGHT-library.html"
    if notice.is_file():
        (folder / "rust").mkdir()
        shutil.copyfile(notice, folder / "rust" / notice.name)
    lines.append("Rust's standard library: MIT OR Apache-2.0. https://www.rust-lang.org")
    (folder / "README").write_text(PREAMBLE + "\n".join(lines) + "\n")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    gather(Path(sys.argv[1]))

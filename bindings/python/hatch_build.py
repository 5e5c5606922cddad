"""Puts the library, the programs and the licences into a wheel, and the source into a source distribution."""

import os
import runpy
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# What `make all licences` reads. A source distribution has it in the folder `engine`.
ENGINE = [
    ".cargo",
    "Cargo.lock",
    "Cargo.toml",
    "LICENSE-APACHE",
    "LICENSE-MIT",
    "Makefile",
    "README.md",
    "bindings/c",
    "bindings/dist/licences.py",
    "build.rs",
    "checker/Cargo.toml",
    "checker/src",
    "include",
    "src",
]


def own_platform() -> str:
    # On macOS, Python's own tag may name both processors, and an older system than the Makefile builds for.
    if sys.platform == "darwin":
        return f"macosx_11_0_{os.uname().machine}"
    return sysconfig.get_platform().replace("-", "_")


class CarryLibrary(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        checkout = root / "engine" if (root / "engine").is_dir() else root.parents[1]
        if self.target_name == "sdist":
            build_data["force_include"] |= {str(checkout / part): f"engine/{part}" for part in ENGINE}
            return
        target = checkout / os.environ.get("CARGO_TARGET_DIR", "target")
        library = os.environ.get("SUBCAD_LIBRARY")
        goals = ["licences", "program"] if library else ["licences", "all"]
        subprocess.run(["make", f"TARGET={target}", *goals], cwd=checkout, check=True)
        names = runpy.run_path(str(root / "src/subcad/_declarations.py"))["LIBRARY_NAMES"]
        name = names.get(sys.platform, names["linux"])
        programs = target / os.environ.get("CARGO_BUILD_TARGET", "") / "release"
        build_data["shared_scripts"] = {str(programs / each): each for each in ("subcad", "subcad-check")}
        build_data["force_include"] = {
            str(Path(library or target / "lib" / name).resolve()): f"subcad/{name}",
            str(target / "licences"): f"subcad-{self.metadata.version}.dist-info/licenses",
        }
        build_data["pure_python"] = False
        # Only `make dist` knows that the library needs no more than an old glibc.
        build_data["tag"] = "py3-none-" + (os.environ.get("SUBCAD_WHEEL_PLATFORM") or own_platform())

"""Puts the library, the checker and the licences into a wheel, and the source into a source distribution."""

import os
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# What `make lib checker licences` reads. A source distribution has it in the folder `engine`.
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


class CarryLibrary(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        checkout = root / "engine" if (root / "engine").is_dir() else root.parents[1]
        if self.target_name == "sdist":
            build_data["force_include"] |= {str(checkout / part): f"engine/{part}" for part in ENGINE}
            return
        target = checkout / os.environ.get("CARGO_TARGET_DIR", "target")
        library = os.environ.get("SUBCAD_LIBRARY")
        checker = os.environ.get("SUBCAD_CHECKER")
        goals = ["licences", *([] if library else ["lib"]), *([] if checker else ["checker"])]
        release = target / os.environ.get("CARGO_BUILD_TARGET", "") / "release"
        subprocess.run(["make", f"TARGET={target}", *goals], cwd=checkout, check=True)
        build_data["force_include"] = {
            str(Path(library or target / "lib/libsubcad.so").resolve()): "subcad/libsubcad.so",
            str(Path(checker or release / "subcad-check").resolve()): "subcad/subcad-check",
            str(target / "licences"): f"subcad-{self.metadata.version}.dist-info/licenses",
        }
        build_data["pure_python"] = False
        # Only `make dist` knows that the library needs no more than an old glibc.
        platform = os.environ.get("SUBCAD_WHEEL_PLATFORM") or sysconfig.get_platform()
        build_data["tag"] = "py3-none-" + platform.replace("-", "_")

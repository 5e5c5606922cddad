"""Runs the independent checker of certificates."""

import os
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ._errors import CertificateError, Error, InputError

Source = str | os.PathLike[str]

_VERDICTS: dict[str, Literal["sat", "unsat", "equivalent"]] = {
    "; checked: sat": "sat",
    "; checked: unsat": "unsat",
    "; checked: the problem is equivalent to answer": "equivalent",
}


@dataclass(frozen=True)
class Claim:
    """What a certificate has proved of the SMT-LIB `script`.

    The verdict `equivalent` says that the problem is equivalent to what the script defines as `answer`.
    """

    verdict: Literal["sat", "unsat", "equivalent"]
    script: str


def _file(source: Source, spare: Path) -> str:
    if isinstance(source, str):
        spare.write_bytes(source.encode())
        return str(spare)
    return os.path.abspath(source)


def _installed_checker() -> str:
    """The command that came with this package, which need not be on the path. Failing that, any on it."""
    from importlib import metadata

    files = (file for package in metadata.distributions(name="subcad") for file in package.files or ())
    found = (Path(str(file.locate())) for file in files if file.stem == "subcad-check")
    return next((str(path) for path in found if path.is_file()), "subcad-check")


def check_certificate(certificate: Source, problem: Source | None = None) -> Claim:
    """Checks a certificate with the program `subcad-check`, and returns its claim.

    A `str` is the text itself, and a `Path` names a file. The claim must be about the SMT-LIB `problem`.
    Raises `CertificateError` if the certificate is rejected. Raises `InputError` if a file cannot be read
    (kind `invalid`), or if the SMT-LIB or a size is beyond the checker (kind `unsupported`).
    """
    program = os.environ.get("SUBCAD_CHECKER") or _installed_checker()
    with tempfile.TemporaryDirectory() as folder:
        files = [_file(certificate, Path(folder, "certificate"))]
        if problem is not None:
            files.append(_file(problem, Path(folder, "problem.smt2")))
        done = subprocess.run([program, *files], stdin=subprocess.DEVNULL, capture_output=True)
    heading, _, script = done.stdout.decode().partition("\n")
    if done.returncode == 0 and heading in _VERDICTS:
        return Claim(_VERDICTS[heading], script)
    message = done.stderr.decode(errors="replace").strip().removeprefix("subcad-check: ")
    if done.returncode == 1:
        raise CertificateError(message, "rejected")
    if done.returncode in (2, 3):
        raise InputError(message, "invalid" if done.returncode == 2 else "unsupported")
    raise Error(f"subcad-check ended with status {done.returncode}. {message}".strip(), "internal")

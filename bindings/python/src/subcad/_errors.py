"""The exceptions."""


class Error(Exception):
    """A failure in the library.

    `kind` names its status: syntax, invalid, too-large, not-well-oriented, cancelled, time-limit,
    cell-limit, memory-limit or internal. `line` and `column` count from 1, and are 0 if it has no place.
    """

    def __init__(self, message: str, kind: str = "invalid", line: int = 0, column: int = 0) -> None:
        super().__init__(message, kind, line, column)
        self.kind, self.line, self.column = kind, line, column

    def __str__(self) -> str:
        return str(self.args[0])


class InputError(Error, ValueError):
    """The problem, an option or an argument is wrong, or too large."""


class CertificateError(Error):
    """The checker rejects a certificate. Its kind is `rejected`."""


class LimitError(Error):
    """A limit was reached, or the computation was cancelled."""


class NotWellOrientedError(Error):
    """McCallum's operator does not cover this input."""


def error_class(kind: str) -> type[Error]:
    if kind in ("syntax", "invalid", "too-large"):
        return InputError
    if kind == "cancelled" or kind.endswith("-limit"):
        return LimitError
    return NotWellOrientedError if kind == "not-well-oriented" else Error

"""The record of what the engine did."""

from typing import NamedTuple

from ._abi import Handle, call, name_of


class Work(NamedTuple):
    """Resultants and discriminants begun, cells as the cell limit counts them, and the search's conflicts."""

    resultants: int
    cells: int
    conflicts: int


class Turn(NamedTuple):
    """One attempt by one entrant, which is a method with its settings.

    `outcome` is "answered", "gave-up", "withdrew", "stopped" or "running".
    """

    entrant: str
    round: int
    steps: int
    outcome: str
    work: Work


class Statistics:
    """A record that computations add to, even those that fail: see `Problem.set`. `str` gives a table."""

    def __init__(self) -> None:
        self._handle: Handle = call("statistics_new")

    @classmethod
    def _of(cls, handle: Handle) -> "Statistics":
        statistics = cls.__new__(cls)
        statistics._handle = handle
        return statistics

    @property
    def work(self) -> Work:
        """All the work so far, within turns or not."""
        return Work(*call("statistics_work", self._handle))

    @property
    def turns(self) -> tuple[Turn, ...]:
        """In the order in which they began."""
        return tuple(self._turn(at) for at in range(call("statistics_turn_count", self._handle)))

    def _turn(self, at: int) -> Turn:
        entrant, number, steps, outcome, *work = call("statistics_turn", self._handle, at)
        return Turn(entrant, number, steps, name_of("outcome", outcome), Work(*work))

    def __str__(self) -> str:
        return str(call("statistics_text", self._handle))

"""Names of variables, and the SymPy symbols that they stand for."""

from collections.abc import Iterable
from typing import Any

from ._errors import InputError

_ESCAPES = str.maketrans({'"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r"})

# The assumptions that we honour, strongest first, each as a relation to zero.
_SIGNS = {
    "zero": "=",
    "positive": ">",
    "negative": "<",
    "nonnegative": ">=",
    "nonpositive": "<=",
    "nonzero": "!=",
}


def is_from_sage(value: Any) -> bool:
    return type(value).__module__.startswith("sage.")


def quoted(name: str) -> str:
    """The name as text, whatever its characters."""
    return f'"{name.translate(_ESCAPES)}"'


def listed(names: Iterable[str]) -> str:
    return ", ".join(map(quoted, names))


def is_variable(given: Any) -> bool:
    """Whether it is a SymPy symbol, with or without an index."""
    return bool(getattr(given, "is_Symbol", False) or getattr(given, "is_Indexed", False))


def variables_of(given: Any) -> set[Any]:
    """The free variables of a SymPy object, without the stems and indices of those that are indexed."""
    if is_variable(given):
        return {given}
    free = set(getattr(given, "free_symbols", ()))
    if not any(symbol.is_Indexed for symbol in free):
        return free
    return free & set().union(*map(variables_of, given.args))


def _assumed(symbol: Any) -> str | None:
    """The relation to zero that SymPy assumes of a symbol. Any assumption beyond that is refused."""
    import sympy

    real = sympy.Symbol("x", real=True).assumptions0
    given = symbol.assumptions0
    try:
        facts = sympy.Symbol("x", **{**given, "real": True}).assumptions0
    except ValueError:
        facts = {"imaginary": True}
    sign = next((sign for sign in _SIGNS if facts.get(sign)), None)
    honoured = sympy.Symbol("x", **{sign: True}).assumptions0 if sign else real
    beyond = sorted(fact for fact, holds in facts.items() if honoured.get(fact) != holds)
    if beyond or given.get("real") is False:
        shown = ", ".join(f"{fact}={holds}" for fact, holds in given.items() if real.get(fact) != holds)
        raise InputError(
            f"{symbol} has assumptions that cannot be honoured ({shown}): only real and signs can"
        )
    return _SIGNS.get(sign or "")


class Symbols:
    """Gives each symbol a name of its own, and finds the symbol again from an answer's name."""

    def __init__(self) -> None:
        self._symbols: dict[str, Any] = {}
        self._names: dict[Any, str] = {}
        self._indices: frozenset[Any] = frozenset()
        self.assumed: dict[str, str] = {}
        """The relation to zero that is assumed of a variable, by its name."""

    def copy(self) -> "Symbols":
        copy = Symbols()
        copy._symbols, copy._names, copy.assumed = dict(self._symbols), dict(self._names), dict(self.assumed)
        copy._indices = self._indices
        return copy

    def name(self, variable: Any) -> str:
        """The name of a symbol, which is known from now on. Text is its own name."""
        if isinstance(variable, str):
            return variable
        # Sage's variables of the same name are the same.
        if is_from_sage(variable) and str(variable).isidentifier():
            return str(variable)
        if variable not in self._names:
            if not is_variable(variable):
                raise InputError(f"{variable!r} is neither a name nor a symbol")
            self._check_indices(variable)
            name = f"_{variable.name}_{variable.dummy_index}" if variable.is_Dummy else variable.name
            while name in self._symbols:
                name += "_"
            if relation := _assumed(variable):
                self.assumed[name] = relation
            self._symbols[name], self._names[variable] = variable, name
        return self._names[variable]

    def known(self) -> list[Any]:
        return list(self._names)

    def has(self, name: str) -> bool:
        return name in self._symbols

    def _check_indices(self, variable: Any) -> None:
        """An indexed symbol is a variable of its own, so its indices must not vary."""
        indices = {index for index in variable.free_symbols if variable.is_Indexed and index.is_Symbol}
        indices.discard(getattr(getattr(variable, "base", None), "label", None))
        varying = [index for index in indices if index in self._names]
        if varying or variable in self._indices:
            raise InputError(f"{(varying or [variable])[0]} is both an index and a variable")
        self._indices |= indices

    def symbol(self, name: str) -> Any:
        import sympy

        return self._symbols[name] if name in self._symbols else sympy.Symbol(name)

    def assumptions(self, names: Iterable[str]) -> list[str]:
        """As text, what is assumed of these variables."""
        return [f"{quoted(name)} {self.assumed[name]} 0" for name in names if name in self.assumed]

    def absorb(self, other: "Symbols") -> "Symbols":
        for name, symbol in other._symbols.items():
            if self.name(symbol) != name:
                raise InputError(f"two different symbols are called {symbol}; give one another name")
        return self

"""Formulae as trees."""

import ctypes
from collections.abc import Iterable
from typing import Any

from ._abi import Handle, call, code_of, items, name_of, strings
from ._errors import InputError
from ._numbers import Polynomial
from ._symbols import Symbols, listed, quoted
from ._text import cleared, text_for

_RELATIONS = {"<": "less", "<=": "at-most", "=": "equal", "!=": "unequal", ">=": "at-least", ">": "greater"}


def _relation(symbol: str) -> int:
    if symbol not in (*_RELATIONS, "=="):
        raise InputError(f"a relation must be one of {', '.join(_RELATIONS)}, not {symbol!r}")
    return code_of("relation", _RELATIONS.get(symbol, "equal"))


class Formula:
    """A formula as a tree, made from text, a SymPy formula, a truth value or an `Elimination`.

    A list of those is their conjunction.

    `&`, `|`, `~` and `>>` combine formulae, and `exists` and `forall` bind their variables. To walk one, look
    at its `kind`: "true", "false", "atom", "root", "not", "and", "or", "exists" or "forall".
    """

    _handle: Handle
    _symbols: Symbols

    def __init__(self, source: Any) -> None:
        read = Formula._read(source, Symbols())
        self._handle, self._symbols = read._handle, read._symbols

    @staticmethod
    def _read(source: Any, symbols: Symbols) -> "Formula":
        """With these names for symbols, which gain those of the source."""
        source = conjoined(source)
        if isinstance(source, Formula):
            return Formula._of(source._handle, symbols.absorb(source._symbols))
        if isinstance(source, bool):
            return Formula._connect(str(source).lower(), [])
        problem = call("problem_new", None, None)
        call("problem_add_formula", problem, text_for(problem, source, symbols))
        return Formula._of(call("problem_formula", problem), symbols)

    @staticmethod
    def _of(handle: Handle, symbols: Symbols) -> "Formula":
        formula = Formula.__new__(Formula)
        formula._handle, formula._symbols = handle, symbols
        return formula

    @staticmethod
    def atom(polynomial: Any, relation: str) -> "Formula":
        """The polynomial stands in this relation, such as "<=", to zero."""
        symbols = Symbols()
        return Formula._of(
            call("formula_atom", cleared(polynomial, symbols)[0]._handle, _relation(relation)), symbols
        )

    @staticmethod
    def root(variable: Any, relation: str, polynomial: Any, number: int) -> "Formula":
        """The variable stands in this relation to that real root, from 1, of the polynomial in it."""
        symbols = Symbols()
        name, handle = symbols.name(variable), cleared(polynomial, symbols)[0]._handle
        return Formula._of(call("formula_root", name, _relation(relation), handle, number), symbols)

    @staticmethod
    def _connect(kind: str, given: Iterable[Any]) -> "Formula":
        parts, symbols = [Formula(part) for part in given], Symbols()
        for part in parts:
            symbols.absorb(part._symbols)
        handles = (ctypes.c_void_p * len(parts))(*(part._handle._as_parameter_ for part in parts))
        return Formula._of(call("formula_connect", code_of("formula", kind), handles, len(parts)), symbols)

    @staticmethod
    def all(parts: Iterable[Any]) -> "Formula":
        """The conjunction."""
        return Formula._connect("and", parts)

    @staticmethod
    def any(parts: Iterable[Any]) -> "Formula":
        """The disjunction."""
        return Formula._connect("or", parts)

    def _extend(self, kind: str, given: Any) -> "Formula":
        """A long chain of one operator neither nests nor is copied."""
        part = Formula(given)
        handle = call("formula_extend", code_of("formula", kind), self._handle, part._handle)
        return Formula._of(handle, self._symbols.copy().absorb(part._symbols))

    def _bound(self) -> set[str]:
        """The variables that it binds somewhere, and that are nowhere free."""
        bound, pending = set[str](), [self]
        while pending:
            part = pending.pop()
            bound.update(part.variables)
            pending += part.parts
        return bound - set(self.free_variables)

    def __and__(self, other: Any) -> "Formula":
        return self._extend("and", other)

    def __or__(self, other: Any) -> "Formula":
        return self._extend("or", other)

    def __rand__(self, other: Any) -> "Formula":
        return Formula(other) & self

    def __ror__(self, other: Any) -> "Formula":
        return Formula(other) | self

    def __invert__(self) -> "Formula":
        return Formula._connect("not", [self])

    def __rshift__(self, other: Any) -> "Formula":
        return ~self | Formula(other)

    def __rrshift__(self, other: Any) -> "Formula":
        return ~Formula(other) | self

    @property
    def kind(self) -> str:
        return name_of("formula", call("formula_node", self._handle)[0])

    @property
    def parts(self) -> tuple["Formula", ...]:
        """The formulae directly under this one."""
        return tuple(
            Formula._of(part, self._symbols)
            for part in items(call("formula_node", self._handle)[1], "formula")
        )

    @property
    def variables(self) -> tuple[str, ...]:
        """Those that a quantifier binds, or the one that is compared with a root."""
        return strings(call("formula_node", self._handle)[2])

    @property
    def polynomial(self) -> Polynomial:
        """Of an atom or a root."""
        return Polynomial._of(call("formula_comparison", self._handle)[0], self._symbols)

    @property
    def relation(self) -> str:
        """Of an atom or a root."""
        name = name_of("relation", call("formula_comparison", self._handle)[1])
        return next(symbol for symbol, known in _RELATIONS.items() if known == name)

    @property
    def root_number(self) -> int:
        """Of a root, from 1."""
        return int(call("formula_comparison", self._handle)[2])

    @property
    def free_variables(self) -> tuple[str, ...]:
        return strings(call("formula_free_variables", self._handle))

    def to_sympy(self) -> Any:
        """In the symbols that were given. SymPy has no way to write a root that depends on a variable."""
        from ._sympy import with_angles

        # Of the names that text would quote, those that it does not are terms, such as cos(t).
        doubtful = [name for name in self.free_variables if name in ("pi", "Pi", "π") or name.endswith(")")]
        text = Formula.__str__(self) if doubtful else ""
        terms = [name for name in doubtful if quoted(name) not in text]
        return with_angles(self._to_sympy(), terms, self._symbols)

    def _to_sympy(self) -> Any:
        import sympy

        from ._sympy import Exists, ForAll

        kind, parts = self.kind, [part._to_sympy() for part in self.parts]
        variables = [self._symbols.symbol(name) for name in self.variables]
        if kind in ("atom", "root"):
            left, right = self.polynomial.to_sympy(), 0
            if kind == "root":
                if left.free_symbols != set(variables):
                    raise InputError("SymPy has no way to write these roots; ask for polynomial relations")
                roots = self.polynomial.real_roots()
                if self.root_number > len(roots):
                    return sympy.false
                left, right = variables[0], roots[self.root_number - 1].to_sympy()
            atom = sympy.Rel(left, right, "==" if self.relation == "=" else self.relation)
            starts_negative = atom.is_Relational and left.as_ordered_terms()[0].could_extract_minus_sign()
            return atom.reversedsign if starts_negative else atom
        if kind in ("exists", "forall"):
            return (Exists if kind == "exists" else ForAll)(variables, *parts)
        return {"not": sympy.Not, "and": sympy.And, "true": sympy.And}.get(kind, sympy.Or)(*parts)

    def __str__(self) -> str:
        return str(call("formula_text", self._handle))

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self}>"


def conjoined(given: Any) -> Any:
    """One formula for a list of them, which is SymPy's if they all are. Anything else is left as it is."""
    if not isinstance(given, list | tuple | set | frozenset):
        return given
    parts = sorted(given, key=str) if isinstance(given, set | frozenset) else given
    if any(isinstance(part, list | tuple | set | frozenset) for part in parts):
        raise InputError("a list of lists may be a list of solutions; join them with `&` or `|`")
    if any(hasattr(part, "free_symbols") for part in parts):
        from ._sympy import conjunction

        if (whole := conjunction(parts)) is not None:
            return whole
    if parts and all(isinstance(part, str) for part in parts):
        return " and ".join(f"({part}\n)" for part in parts)
    return Formula.all(parts)


def _quantify(kind: str, variables: Any, body: Any) -> Any:
    body = conjoined(body)
    if isinstance(variables, str):
        variables = variables.replace(",", " ").split()
    variables = list(variables) if isinstance(variables, Iterable) else [variables]
    if hasattr(body, "free_symbols") and not any(isinstance(variable, str) for variable in variables):
        from ._sympy import Exists, ForAll

        return (Exists if kind == "exists" else ForAll)(variables, body)
    body = Formula(body)
    symbols = body._symbols.copy()
    names = [symbols.name(variable) for variable in variables]
    if guards := symbols.assumptions(names):
        body = Formula.all(guards) & body if kind == "exists" else Formula.all(guards) >> body
    return Formula._of(
        call("formula_quantify", code_of("formula", kind), listed(names), body._handle), symbols
    )


def exists(variables: Any, body: Any) -> Any:
    """Binds one variable or several. Symbols and a SymPy body give a SymPy formula, else a `Formula`."""
    return _quantify("exists", variables, body)


def forall(variables: Any, body: Any) -> Any:
    """As `exists`."""
    return _quantify("forall", variables, body)

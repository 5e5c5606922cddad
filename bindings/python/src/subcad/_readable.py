"""Reading the library's own readable text as SymPy. It has only the few forms that the library writes."""

import re
from typing import Any

import sympy

from ._errors import InputError
from ._symbols import Symbols

_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|[<>!]=|\d+|[-+*/^(),<>=]|[^-+*/^(),<>=!\s\[]+(?:\[[\d,]*\])?')
_RELATIONS = {"<": "<", "<=": "<=", "=": "==", "!=": "!=", ">=": ">=", ">": ">"}
_ESCAPED = {"n": "\n", "r": "\r"}


class _Reader:
    def __init__(self, text: str, symbols: Symbols) -> None:
        self.tokens = ["", *reversed(_TOKEN.findall(text))]
        self.symbols = symbols

    def accept(self, *wanted: str) -> str | None:
        return self.tokens.pop() if self.tokens[-1] in wanted else None

    def disjunction(self) -> Any:
        parts = [self.conjunction()]
        while self.accept("or"):
            parts.append(self.conjunction())
        return sympy.Or(*parts) if len(parts) > 1 else parts[0]

    def conjunction(self) -> Any:
        parts = [self.chain()]
        while self.accept("and"):
            parts.append(self.chain())
        return sympy.And(*parts) if len(parts) > 1 else parts[0]

    def chain(self) -> Any:
        left, links = self.sum(), []
        while relation := self.accept(*_RELATIONS):
            right = self.sum()
            links.append(sympy.Rel(left, right, _RELATIONS[relation]))
            left = right
        return sympy.And(*links) if links else left

    def sum(self) -> Any:
        terms = [-self.product() if self.accept("-") else self.product()]
        while sign := self.accept("+", "-"):
            terms.append(self.product() if sign == "+" else -self.product())
        return sympy.Add(*terms) if len(terms) > 1 else terms[0]

    def product(self) -> Any:
        value = self.power()
        while operator := self.accept("*", "/"):
            value = value * self.power() if operator == "*" else value / self.power()
        return value

    def power(self) -> Any:
        base = self.operand()
        return base ** self.operand() if self.accept("^") else base

    def arguments(self) -> list[Any]:
        found = [self.disjunction()]
        while self.accept(",", ")") == ",":
            found.append(self.disjunction())
        return found

    def operand(self) -> Any:
        token = self.tokens.pop()
        if token == "(":
            return self.arguments()[0]
        if token == "sqrt" and self.accept("("):
            return sympy.sqrt(self.arguments()[0])
        if token == "root" and self.accept("("):
            polynomial, variable, number = self.arguments()
            if polynomial.free_symbols != {variable}:
                raise InputError("SymPy has no way to write these roots; ask for polynomial relations")
            return sympy.CRootOf(sympy.Poly(polynomial.subs(variable, sympy.Symbol("x"))), number - 1)
        if token in ("true", "false"):
            return sympy.true if token == "true" else sympy.false
        if token.isdecimal():
            return sympy.Integer(token)
        if token.startswith('"'):
            token = re.sub(r"\\(.)", lambda match: _ESCAPED.get(match[1], match[1]), token[1:-1])
        return self.symbols.symbol(token)


def from_readable(text: str, symbols: Symbols) -> Any:
    """A number in radicals, or an answer case by case."""
    return _Reader(text, symbols).disjunction()

"""Problems, and everything that can be asked of one."""

import ctypes
import math
import operator
import os
import pathlib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal

from ._abi import Handle, call, code_of, items, strings
from ._cells import Cell, Counts, Decomposition, Plan, Stream
from ._control import REPORT, Callback, CancelToken, interruptible
from ._errors import InputError
from ._formula import Formula, conjoined
from ._numbers import Polynomial, Real, polynomials
from ._point import Place, point_of
from ._results import Decision, Elimination, Explanation, Measure, Optimum
from ._shape import Adjacency, Components, Path, Svg, sites
from ._solutions import Classification, Solutions
from ._statistics import Statistics
from ._symbols import Symbols, is_from_sage, listed, variables_of
from ._text import text_for

Syntax = Literal["cad", "smtlib", "qepcad"]
Form = Literal["polynomial", "cylindrical", "generic", "cylindrical-generic"]
_EXTENSIONS: dict[str, Syntax] = {".smt2": "smtlib", ".smt": "smtlib", ".qe": "qepcad", ".qepcad": "qepcad"}


def _window(ends: Sequence[float] | None, count: int = 6, what: str = "two numbers for each variable") -> Any:
    if ends is not None and len(ends) != count:
        raise InputError(f"the window takes {what}")
    return None if ends is None else (ctypes.c_double * count)(*ends)


def _point_text(place: Place) -> str | None:
    """For a point that has neither names nor a `Real`."""
    if isinstance(place, str):
        return place
    plain = not isinstance(place, Mapping) and not any(isinstance(value, Real) for value in place)
    return ", ".join(map(str, place)) if plain else None


class Problem:
    """Variables and formulae, with the options for computing with them.

    A formula or polynomial may be text or a SymPy expression, and a formula also a `Formula`, an earlier
    answer, or a list whose members all hold.
    `variables` is text such as "x < y", or a sequence of names or symbols from the lowest up; without
    it, the engine chooses the order. `constraint` is one polynomial or a list.
    Further keywords are options, as for `set`. A call that fails leaves the
    problem usable.

    Answers come back in the symbols that were given. A sign that is assumed is joined to each formula.
    """

    def __init__(
        self,
        formula: Any = None,
        variables: str | Sequence[Any] | None = None,
        *,
        constraint: Any = None,
        **options: Any,
    ) -> None:
        self._adopt(call("problem_new", None, None))
        self.set(**options)
        if variables is not None:
            self.set_variables(variables)
        if formula is not None:
            self.add_formula(formula)
        if constraint is not None:
            for each in constraint if isinstance(constraint, list | tuple) else [constraint]:
                self.add_constraint(each)

    def _adopt(self, handle: Handle) -> None:
        self._handle = handle
        self._progress: Callback | None = None
        self._symbols = Symbols()
        self._aimed: list[str] = []
        """The variables of the objective."""
        self._assumed: list[str] | None = None
        """The variables whose assumptions are part of each formula, once there is one."""
        call("problem_set_progress", handle, REPORT, None)

    @classmethod
    def parse(cls, source: str | bytes, syntax: Syntax = "cad", **options: Any) -> "Problem":
        """Reads the contents of a file, under the limits among the options."""
        source = source.encode(errors="surrogatepass") if isinstance(source, str) else source
        problem, given = cls.__new__(cls), (source, len(source), code_of("syntax", syntax))
        if options:
            limits = Problem(**options)
            with interruptible(None):
                problem._adopt(call("problem_read_within", *given, limits._handle))
        else:
            problem._adopt(call("problem_read", *given))
        problem._assumed = []
        return problem.set(**options)

    @classmethod
    def read(cls, path: str | os.PathLike[str], syntax: Syntax | None = None, **options: Any) -> "Problem":
        """Reads a .cad, .smt2 or .qe file."""
        file = pathlib.Path(path)
        return cls.parse(file.read_bytes(), syntax or _EXTENSIONS.get(file.suffix.lower(), "cad"), **options)

    def set(self, **options: Any) -> "Problem":
        """Changes options, and returns the problem.

        invariance: "auto", "sign", "constraint", "truth-table" or "local"
        projection: "auto", "mccallum", "lazard", "hong" or "leading"
        order: "auto", "brown", "sotd" or "given"
        method: "auto", or one to use alone, such as "global" or "local"
        constraints: "auto", "one" or "all": which equations serve, beside those that are declared
        layers: how many top dimensions, or None for all
        variety, solutions: whether to keep only the cells on the variety, or where the problem is true
        walls: whether a shape in space is found from top cells and walls alone, which is not exact
        shard: (index, count), from 0, or None for the whole
        threads: the size of each computation's own pool
        time_limit, cell_limit, memory_limit: seconds, cells and bytes, or None
        cancel: a `CancelToken`, or None
        statistics: a `Statistics` that each computation adds to, or None
        progress: a function of a `Progress`, or None. An exception from it stops the computation.
        """
        for name, value in options.items():
            if name in ("invariance", "projection", "order", "method", "constraints"):
                call("problem_set_" + name, self._handle, code_of(name, value))
            elif name in ("variety", "solutions", "walls"):
                call("problem_set_" + name, self._handle, int(bool(value)))
            elif name in ("layers", "threads", "time_limit", "cell_limit", "memory_limit"):
                if value == 0:
                    raise InputError(f"{name} must be more than 0")
                call("problem_set_" + name, self._handle, value or 0)
            elif name == "shard":
                index, count = value or (0, 1)
                call("problem_set_shard", self._handle, index, count)
            elif name == "cancel" and isinstance(value, CancelToken | None):
                call("problem_set_cancel_token", self._handle, value and value._handle)
            elif name == "statistics" and isinstance(value, Statistics | None):
                call("problem_set_statistics", self._handle, value and value._handle)
            elif name == "progress":
                self._progress = value
            else:
                raise TypeError(f"{name}={value!r} is not an option")
        return self

    def set_variables(self, variables: str | Sequence[Any]) -> None:
        """Fixes the order. All variables that occur free must be named."""
        symbols = self._symbols.copy()
        if not isinstance(variables, str):
            names = [symbols.name(variable) for variable in variables]
            self._check_assumed(set(symbols.assumed) - set(self._symbols.assumed), symbols)
            variables = listed(names)
        call("problem_set_variables", self._handle, variables)
        self._symbols = symbols

    def _check_assumed(self, names: Iterable[str], symbols: Symbols) -> None:
        late = [name for name in names if name in symbols.assumed and name not in (self._assumed or ())]
        if late and self._assumed is not None:
            raise InputError(
                f"the assumptions on {late[0]} come too late: name it in `variables` before any formula"
            )

    def _state(self, formula: Any) -> None:
        """Adds a formula, joined with what is assumed of its free variables and of any others that matter."""
        formula, symbols = conjoined(formula), self._symbols.copy()
        if isinstance(formula, Formula | bool):
            tree = Formula._read(formula, symbols)
            text, free = None, set(tree.free_variables)
        else:
            text = text_for(self._handle, formula, symbols)
            free = {symbols.name(symbol) for symbol in variables_of(formula)}
        # A declared variable that the formula binds has its assumptions inside the quantifier.
        declared = set(self.variables) & set(self._symbols.assumed)
        if declared - free and (bound := Formula._read(formula, symbols)._bound()):
            if isinstance(formula, str) and bound & declared:
                raise InputError("text cannot bind a symbol that has assumptions; use `exists` or `forall`")
            declared -= bound
        assumed = [
            name
            for name in symbols.assumed
            if name in {*free, *declared, *self._aimed, *(self._assumed or ())}
        ]
        self._check_assumed(assumed, symbols)
        guards = symbols.assumptions(assumed)
        if text is None:
            call("problem_add_tree", self._handle, (Formula.all([tree, *guards]) if guards else tree)._handle)
        else:
            call(
                "problem_add_formula",
                self._handle,
                " and ".join([f"({text}\n)", *guards]) if guards else text,
            )
        self._symbols, self._assumed = symbols, assumed

    def add_formula(self, formula: Any) -> None:
        """The problem is the disjunction of its formulae."""
        self._state(formula)

    def assume(self, formula: Any) -> "Problem":
        """Takes a formula in the free variables for granted, and returns the problem.

        `eliminate` may say anything where it is false, and does not repeat it. Other questions conjoin it.
        """
        symbols = self._symbols.copy()
        text = str(formula) if isinstance(formula, Formula) else text_for(self._handle, formula, symbols)
        self._check_assumed(set(symbols.assumed) - set(self._symbols.assumed), symbols)
        call("problem_assume", self._handle, text)
        self._symbols = symbols
        return self

    def add_polynomials(self, polynomials: str | Iterable[Any]) -> None:
        """Asks for signs alone."""
        symbols = self._symbols.copy()
        parts = [polynomials] if isinstance(polynomials, str) else polynomials
        text = ", ".join(text_for(self._handle, part, symbols) for part in parts)
        if ignored := sorted(set(symbols.assumed) - set(self._symbols.assumed)):
            raise InputError(
                f"signs are found on all of space, so state the assumptions on {ignored[0]} in a formula"
            )
        call("problem_add_polynomials", self._handle, text)
        self._symbols = symbols

    def _constrain(self, function: str, polynomial: Any) -> None:
        equation = getattr(polynomial, "rel_op", None) == "=="
        if equation:
            polynomial = polynomial.lhs - polynomial.rhs
        elif is_from_sage(polynomial) and getattr(polynomial, "operator", lambda: None)() is operator.eq:
            polynomial = polynomial.lhs() - polynomial.rhs()
        text = text_for(self._handle, polynomial, self._symbols)
        call(function, self._handle, text)

    def declare_constraint(self, polynomial: Any) -> None:
        """For the formula that was added last, which must imply that it is zero."""
        self._constrain("problem_declare_constraint", polynomial)

    def add_constraint(self, polynomial: Any) -> None:
        """As `declare_constraint`, but keeps those before. The variety is then their common zeros."""
        self._constrain("problem_add_constraint", polynomial)

    def _aim(self, function: str, term: Any) -> "Problem":
        symbols = self._symbols.copy()
        text = text_for(self._handle, term, symbols)
        used = [symbols.name(symbol) for symbol in variables_of(term)]
        self._check_assumed(used, symbols)
        call(function, self._handle, text)
        self._symbols = symbols
        self._aimed = used
        return self

    def minimize(self, term: Any) -> "Problem":
        """Makes the least value of a term the objective of `optimize`, and returns the problem."""
        return self._aim("problem_minimize", term)

    def maximize(self, term: Any) -> "Problem":
        """As `minimize`, for the greatest value."""
        return self._aim("problem_maximize", term)

    def set_parameters(self, parameters: str | Iterable[Any]) -> "Problem":
        """Names the variables that `optimal_value` and `classify` depend on, and returns the problem."""
        names = parameters if isinstance(parameters, str) else listed(map(self._symbols.name, parameters))
        call("problem_set_parameters", self._handle, names)
        return self

    def define(self, name: str, polynomial: Polynomial) -> None:
        """Lets `name` stand for the polynomial in later text."""
        call("problem_define", self._handle, name, polynomial._handle)

    @property
    def variables(self) -> tuple[str, ...]:
        """As declared, or else in order of appearance."""
        return strings(call("problem_variables", self._handle))

    @property
    def angles(self) -> tuple[str, ...]:
        """The variables that are angles. A witness has such a "t" to 50 places, and "cos(t)" and "sin(t)"."""
        return strings(call("problem_angles", self._handle))

    @property
    def formula(self) -> Formula:
        """The disjunction of the formulae, as they were read."""
        return Formula._of(call("problem_formula", self._handle), self._symbols)

    @property
    def free_variables(self) -> tuple[str, ...]:
        """Without those that occur only bound. Cells are in these, and points are given in this order."""
        return strings(call("problem_free_variables", self._handle))

    @property
    def polynomials(self) -> tuple[Polynomial, ...]:
        """The distinct inputs, in the order of a cell's signs."""
        return polynomials(call("problem_polynomials", self._handle), self._symbols)

    @property
    def notes(self) -> tuple[str, ...]:
        """What the reader passed over or had to interpret, and what is likely to be a slip."""
        return strings(call("problem_notes", self._handle))

    def _run(self, name: str, *inputs: Any) -> Any:
        with interruptible(self._progress):
            return call(name, self._handle, *inputs)

    def compute(self) -> Decomposition:
        """Computes the sub-CAD, and stores its cells."""
        return Decomposition(self._run("compute"), self, self._symbols)

    def stream(self) -> Stream:
        """Gives the cells one at a time, without storing them."""
        return Stream(self._run("stream_new"), self._progress, self._symbols)

    def count(self) -> Counts:
        return Counts._of(self._run("count"))

    def locate(self, point: Place) -> Cell | None:
        """The cell that holds the point, unless the sub-CAD omits it.

        The point is text or numbers in the order of `free_variables`, or a mapping or a sample.
        """
        if isinstance(point, str):
            handle = self._run("locate", point)
        else:
            handle = self._run("locate_point", point_of(point, self.free_variables, self._symbols))
        return None if handle is None else Cell(handle, self._symbols)

    def _booleans(self) -> list[str]:
        return [
            name for at, name in enumerate(self.variables) if call("problem_is_boolean", self._handle, at)
        ]

    def decide(self) -> Decision:
        """Whether the problem is true, with free variables taken as existential."""
        return Decision._of(self._run("decide_answer"), self, self._booleans(), self._symbols)

    def eliminate(self, form: Form = "polynomial") -> Elimination:
        """An equivalent formula without quantifiers."""
        return self._describe("eliminate_answer", form)

    def closure(self, form: Form = "polynomial") -> Elimination:
        """As `eliminate`, for the closure of the solution set in the space of the free variables."""
        return self._describe("closure", form)

    def interior(self, form: Form = "polynomial") -> Elimination:
        """As `closure`, for the interior."""
        return self._describe("interior", form)

    def boundary(self, form: Form = "polynomial") -> Elimination:
        """As `closure`, for the boundary."""
        return self._describe("boundary", form)

    def measure(self, integrand: Any = None, digits: int = 10) -> Measure:
        """The volume of the solution set, or the integral of a term over it."""
        text = None if integrand is None else text_for(self._handle, integrand, self._symbols.copy())
        return Measure._of(self._run("measure", text, digits), self)

    def _describe(self, name: str, form: Form) -> Elimination:
        answer = self._run(name, code_of("form", form))
        elimination = Elimination(call("answer_elimination", answer), "generic" not in form, self._symbols)
        elimination._keep(answer, self)
        return elimination

    def _optimizing(self, name: str, *inputs: Any) -> Any:
        # Without a formula, nothing has stated the assumptions yet.
        if self._assumed is None and self._symbols.assumed:
            self._state(True)
        return self._run(name, *inputs)

    def optimize(self) -> Optimum:
        """The best value of the objective where the problem is true."""
        return Optimum._of(self._optimizing("optimize_answer"), self, self._booleans(), self._symbols)

    def optimal_value(self, form: Form = "polynomial") -> Elimination:
        """A formula in the parameters and `value`, which is true just where that is the finite optimum."""
        optimum = Elimination(self._optimizing("optimal_value", code_of("form", form)), True, self._symbols)
        optimum._keep(None, self)
        return optimum

    def solve(self) -> Solutions:
        """All the real solutions in the variables that no quantifier binds."""
        return Solutions._of(self._run("solve"), self._symbols)

    def classify(self, form: Form = "polynomial") -> Classification:
        """Divides the space of the parameters by the number of solutions. A generic form is far faster."""
        return Classification._of(self._run("classify", code_of("form", form)), "generic" not in form, self)

    def explain(self) -> Explanation:
        """Plans and projects, but lifts nothing."""
        return Explanation._of(self._run("explain"), self._symbols)

    def adjacency(self) -> Adjacency:
        """Between the cells that the options pick."""
        cells, pairs, plan = self._run("adjacency")
        ends = items(pairs, "integer")
        return Adjacency(
            tuple(Cell(cell, self._symbols) for cell in items(cells, "cell")),
            tuple(zip(ends[::2], ends[1::2], strict=True)),
            Plan._of(plan),
        )

    def components(self) -> Components:
        """The connected components of the solution set."""
        handle = self._run("topology_new")
        found = sites(call("topology_sites", handle), self.free_variables, self._symbols)
        return Components(*found, handle, self, self.free_variables)

    def path(self, start: Place, end: Place) -> Path:
        """A way within the solution set between two of its points, given as for `locate`."""
        ends = [_point_text(place) for place in (start, end)]
        if None in ends:
            return self.components().path(start, end)
        return Path(*sites(self._run("path", *ends), self.free_variables, self._symbols))

    def plot(self, title: str | None = None, window: tuple[float, float, float, float] | None = None) -> Svg:
        """Draws the plane. `window` is left, right, bottom and top."""
        return Svg(self._run("plot", title, _window(window, 4, "four numbers: left, right, bottom and top")))

    def plot_set(
        self, title: str | None = None, window: tuple[float, float, float, float] | None = None
    ) -> Svg:
        """Draws the set in two free variables, with its boundary solid where it belongs to the set."""
        ends = _window(window, 4, "four numbers: left, right, bottom and top")
        return Svg(self._run("plot_set", title, ends))

    def plot_space(
        self,
        title: str | None = None,
        window: Sequence[float] | None = None,
        angles: tuple[float, float] | None = None,
    ) -> Svg:
        """Draws the true cells in three variables, coloured by component.

        `window` has the least and the greatest value of each variable in turn. `angles` says where the viewer
        is, in degrees: the turn from the first axis towards the second, and the rise towards the third.
        """
        turn, rise = angles or (math.nan, math.nan)
        return Svg(self._run("plot_space", title, _window(window), turn, rise))

    def mesh(self, window: Sequence[float] | None = None) -> str:
        """What `plot_space` draws, as the text of a PLY file."""
        return str(self._run("mesh", _window(window)))

    def __repr__(self) -> str:
        return f"<Problem in {', '.join(self.variables) or 'no variables'}>"

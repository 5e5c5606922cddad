"""Exact cylindrical algebraic decompositions (CADs) and sub-decompositions.

Start from `Problem`. Long calls release the GIL, and stop on Ctrl-C.
"""

from ._abi import VERSION as __version__
from ._arrays import CellArrays
from ._cells import Cell, Counts, Decomposition, Plan, Section, Stream
from ._check import Claim, check_certificate
from ._control import CancelToken, Progress
from ._errors import CertificateError, Error, InputError, LimitError, NotWellOrientedError
from ._formula import Formula, exists, forall
from ._numbers import Polynomial, Real
from ._point import Point
from ._problem import Problem
from ._questions import classify, decide, eliminate, maximize, minimize, solve
from ._results import Complexity, Decision, Elimination, Explanation, Measure, Optimum, ProjectionFactor
from ._shape import Adjacency, Components, Path, Shape, Site, Svg
from ._solutions import Classification, Region, Solutions
from ._solver import Script, Solver
from ._statistics import Statistics, Turn, Work

__all__ = [
    "Adjacency",
    "CancelToken",
    "Cell",
    "CellArrays",
    "CertificateError",
    "Claim",
    "Classification",
    "Complexity",
    "Components",
    "Counts",
    "Decision",
    "Decomposition",
    "Elimination",
    "Error",
    "Explanation",
    "Formula",
    "InputError",
    "LimitError",
    "Measure",
    "NotWellOrientedError",
    "Optimum",
    "Path",
    "Plan",
    "Point",
    "Polynomial",
    "Problem",
    "Progress",
    "ProjectionFactor",
    "Real",
    "Region",
    "Script",
    "Section",
    "Shape",
    "Site",
    "Solutions",
    "Solver",
    "Statistics",
    "Stream",
    "Svg",
    "Turn",
    "Work",
    "__version__",
    "check_certificate",
    "classify",
    "decide",
    "eliminate",
    "exists",
    "forall",
    "maximize",
    "minimize",
    "solve",
]

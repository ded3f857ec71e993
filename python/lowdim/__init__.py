"""Exact minimisation of c·x + g(Wx) over integers lower ≤ x ≤ upper, where W has few rows.

`milp` stands in for `scipy.optimize.milp`, and `lowdim.pulp.LOWDIM` is a solver for PuLP. `solve`
and `Problem` take W and g themselves, and give exact results.

>>> import lowdim
>>> best = lowdim.solve([4, 7, 2, 9], [5, 8, 3, 11], upper=1, g=lowdim.Range(upper=16), sense="max")
>>> best.status, best.objective
('optimal', 19)
"""

from importlib import import_module
from types import ModuleType

import _lowdim

from ._handle import Error, LowdimWarning, Progress
from ._hidden import solve_hidden
from ._problem import Group, Groups, Problem, solve
from ._result import Point, Result
from ._scipy import Bounds, LinearConstraint, MilpResult, milp
from ._terms import (
    L1,
    Continuous,
    Convex,
    Function,
    Linf,
    Piecewise,
    Plugin,
    Power,
    Quadratic,
    Range,
    Squares,
)

__all__ = [
    "L1",
    "Bounds",
    "Continuous",
    "Convex",
    "Error",
    "Function",
    "Group",
    "Groups",
    "LinearConstraint",
    "Linf",
    "LowdimWarning",
    "MilpResult",
    "Piecewise",
    "Plugin",
    "Point",
    "Power",
    "Problem",
    "Progress",
    "Quadratic",
    "Range",
    "Result",
    "Squares",
    "milp",
    "solve",
    "solve_hidden",
]
__version__: str = _lowdim.lowdim_version().decode()


def __getattr__(name: str) -> ModuleType:
    # PuLP is optional, so it is imported only when it is asked for.
    if name == "pulp":
        return import_module(".pulp", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

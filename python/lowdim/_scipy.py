"""`milp`, with the arguments and results of `scipy.optimize.milp`. It does not import SciPy.

Error messages hold the phrases by which SciPy's tests, and so its users, recognise them.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._numbers import refuse
from ._program import Outcome, by_columns, new_program, solve_program

Floats = NDArray[np.float64]

STATUSES = {
    "optimal": (0, "Optimization terminated successfully."),
    "gap_limit": (0, "Optimization terminated successfully."),
    "time_limit": (1, "Time limit reached."),
    "infeasible": (2, "The problem is infeasible."),
    "unbounded": (3, "The problem is unbounded."),
}


@dataclass(eq=False)
class Bounds:
    """`lb ≤ x ≤ ub`, for `milp`. SciPy's class of this name serves as well."""

    lb: ArrayLike = -math.inf
    ub: ArrayLike = math.inf
    keep_feasible: ArrayLike = False


@dataclass(eq=False)
class LinearConstraint:
    """`lb ≤ A @ x ≤ ub`, for `milp`. A may be sparse. SciPy's class of this name serves as well."""

    A: Any
    lb: ArrayLike = -math.inf
    ub: ArrayLike = math.inf
    keep_feasible: ArrayLike = False


class MilpResult(dict[str, Any]):
    """The result of `milp`. Each field is both a key and an attribute.

    Attributes:
        status: 0 optimal, 1 time limit, 2 infeasible, 3 unbounded, 4 any other stop.
        success: Whether the status is 0.
        message: The status in words.
        x, fun: The best point and its objective. These and the next are None with no point.
        mip_dual_bound, mip_gap: The proved bound, and its distance from `fun` relative to `fun`.
        mip_node_count: Work done, counted in updates of one search state.
    """

    status: int
    success: bool
    message: str
    x: Floats | None
    fun: float | None
    mip_dual_bound: float | None
    mip_gap: float | None
    mip_node_count: int | None

    def __init__(self, **fields: Any) -> None:
        super().__init__(fields)
        self.__dict__ = self

    def __reduce__(self) -> tuple[Any, ...]:
        return MilpResult, (), None, None, iter(self.items())


def is_sparse(value: object) -> bool:
    return hasattr(value, "tocoo")


def spread(values: Any, length: int) -> Floats:
    """`length` doubles, from anything that broadcasts to as many."""
    if is_sparse(values) or np.iscomplexobj(values):
        raise ValueError("expected a dense array of real numbers")
    return np.broadcast_to(np.asarray(values, dtype=np.float64), (length,))


def read_costs(c: Any) -> Floats:
    if is_sparse(c):
        raise ValueError("`c` must be a dense array, but it is sparse")
    rule = "`c` must be a one-dimensional array of finite numbers with one entry or more"
    try:
        costs = spread(c, np.size(c))
    except (TypeError, ValueError) as error:
        raise ValueError(rule) from error
    if costs.size == 0 or not np.isfinite(costs).all():
        raise ValueError(rule)
    return costs


def read_integrality(integrality: Any, n: int) -> Floats:
    if is_sparse(integrality):
        raise ValueError("`integrality` must be a dense array, but it is sparse")
    rule = "`integrality` must contain integers 0-3 and be broadcastable to `c.shape`."
    try:
        kinds = spread(0 if integrality is None else integrality, n)
    except (TypeError, ValueError) as error:
        raise ValueError(rule) from error
    if not np.isin(kinds, range(4)).all():
        raise ValueError(rule)
    return kinds


def read_bounds(bounds: Any, n: int) -> tuple[Floats, Floats]:
    if not hasattr(bounds, "lb"):
        try:
            bounds = Bounds(0) if bounds is None else Bounds(*bounds)
        except TypeError as error:
            raise ValueError("`bounds` must be convertible into an instance of `Bounds`") from error
    if is_sparse(bounds.lb) or is_sparse(bounds.ub):
        raise ValueError("`bounds`: Lower and upper bounds must be dense arrays.")
    try:
        np.broadcast(bounds.lb, bounds.ub)
    except ValueError as error:
        raise ValueError(
            "`bounds`: `lb`, `ub`, and `keep_feasible` must be broadcastable."
        ) from error
    try:
        lower, upper = spread(bounds.lb, n), spread(bounds.ub, n)
    except (TypeError, ValueError) as error:
        rule = "`bounds.lb` and `bounds.ub` must contain reals and have the shape of `c`"
        raise ValueError(rule) from error
    refuse("bounds.lb", lower, np.isnan(lower), "a number or an infinity")
    refuse("bounds.ub", upper, np.isnan(upper), "a number or an infinity")
    return lower, upper


def read_constraint(constraint: Any) -> tuple[Any, Floats, Floats]:
    """The matrix and the two sides of a `LinearConstraint`, or of its arguments."""
    if not hasattr(constraint, "lb"):
        constraint = LinearConstraint(*constraint)
    matrix = constraint.A
    if not is_sparse(matrix):
        matrix = np.asarray(matrix, dtype=None if np.iscomplexobj(matrix) else np.float64)
    if matrix.ndim > 2:
        raise ValueError("A has more than two dimensions")
    if matrix.ndim < 2:
        matrix = matrix.reshape((1, -1))
    return matrix, spread(constraint.lb, matrix.shape[0]), spread(constraint.ub, matrix.shape[0])


def list_constraints(constraints: Any) -> list[tuple[Any, Floats, Floats]]:
    if constraints is None:
        return []
    if hasattr(constraints, "lb"):
        return [read_constraint(constraints)]
    constraints = list(constraints)
    if len(constraints) == 3:
        try:
            return [read_constraint(constraints)]
        except (TypeError, ValueError):
            pass  # They are three constraints, and not the arguments of one.
    return [read_constraint(constraint) for constraint in constraints]


def read_constraints(constraints: Any, n: int) -> dict[str, Any]:
    """All rows, as the fields of a `lowdim_program`."""
    try:
        blocks = list_constraints(constraints) or [read_constraint([np.empty((0, n))])]
        if len({matrix.shape[1] for matrix, _, _ in blocks}) > 1:
            raise ValueError("the matrices differ in their number of columns")
    except (TypeError, ValueError) as error:
        raise ValueError(
            "`constraints` (or each element within `constraints`) must be a `LinearConstraint`, "
            f"or its arguments (A, lb, ub) with one bound for each row of A: {error}"
        ) from error
    parts, m = [], 0
    for k, (matrix, lower, upper) in enumerate(blocks):
        name = f"constraints[{k}]"
        if matrix.shape[1] != n:
            rule = "The shape of `A` must be (len(b_l), len(c))."
            raise ValueError(f"{name}.A has {matrix.shape[1]} columns, and `c` has {n}. {rule}")
        if is_sparse(matrix):
            entries = matrix.tocoo()
            rows, columns, values = entries.row, entries.col, entries.data
        else:
            rows, columns = np.nonzero(matrix)
            values = matrix[rows, columns]
        if np.iscomplexobj(values) or not np.isfinite(values).all():
            raise ValueError(f"{name}.A must hold finite real numbers")
        refuse(f"{name}.lb", lower, np.isnan(lower), "a number or an infinity")
        refuse(f"{name}.ub", upper, np.isnan(upper), "a number or an infinity")
        parts.append((rows + m, columns, values, lower, upper))
        m += matrix.shape[0]
    rows, columns, values, lower, upper = map(np.concatenate, zip(*parts, strict=True))
    return {
        "rows": m,
        "row_lower": lower,
        "row_upper": upper,
        **by_columns(rows, columns, values, n),
    }


def as_result(outcome: Outcome) -> MilpResult:
    status, words = STATUSES.get(outcome.status, (4, "The solve stopped early."))
    fun = bound = gap = states = None
    if outcome.values is not None:
        fun, states = outcome.objective, outcome.states
        bound = -math.inf if math.isnan(outcome.bound) else outcome.bound
        gap = 0.0 if fun == bound else (fun - bound) / abs(fun) if fun else math.inf
    return MilpResult(
        status=status,
        success=status == 0,
        message=f"{words} (lowdim status: {outcome.status})",
        x=outcome.values,
        fun=fun,
        mip_dual_bound=bound,
        mip_gap=gap,
        mip_node_count=states,
    )


def milp(
    c: ArrayLike,
    *,
    integrality: ArrayLike | None = None,
    bounds: Any = None,
    constraints: Any = None,
    options: Mapping[str, Any] | None = None,
) -> MilpResult:
    """Minimises `c @ x` under linear constraints, as `scipy.optimize.milp` does.

    A float is read as the short decimal or fraction that it stands for, so 0.1 is one tenth and
    `1 / 3` a third. The answer to that program is then proved, with no tolerance and no gap.

    Args:
        c: The costs.
        integrality: For each variable, 0 continuous (the default), 1 integer, 2 semi-continuous or
            3 semi-integer.
        bounds: A `Bounds` or a pair `(lb, ub)`. By default x ≥ 0.
        constraints: A `LinearConstraint` or a triple `(A, lb, ub)`, or a list of those.
        options: `time_limit`, `mip_rel_gap`, `disp`, and any option of lowdim, such as `threads`.
            `exact_digits` takes every digit of a float as meant. `presolve` has no effect, and any
            other is ignored with a warning.

    >>> from lowdim import LinearConstraint, milp
    >>> capacity = LinearConstraint([4, 7, 2, 9], ub=11)
    >>> best = milp([-5, -8, -3, -11], integrality=1, bounds=(0, 1), constraints=capacity)
    >>> best.x, best.fun
    (array([0., 0., 1., 1.]), -14.0)
    """
    costs = read_costs(c)
    kinds = read_integrality(integrality, costs.size)
    lower, upper = read_bounds(bounds, costs.size)
    rows = read_constraints(constraints, costs.size)

    settings = dict(options or {})
    is_verbose = bool(settings.pop("disp", False))
    settings.pop("presolve", None)
    if "mip_rel_gap" in settings:
        settings["gap"] = settings.pop("mip_rel_gap")
    handle = new_program(settings, cost=costs, lower=lower, upper=upper, integrality=kinds, **rows)
    return as_result(solve_program(handle, is_verbose))

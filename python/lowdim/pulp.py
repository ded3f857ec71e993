"""lowdim as a solver for PuLP: `problem.solve(lowdim.pulp.LOWDIM())`."""

import math
from typing import Any

import _lowdim as lib
import numpy as np
import pulp

from ._handle import Error
from ._numbers import pointer
from ._program import Outcome, by_columns, new_program, solve_program

__all__ = ["LOWDIM"]

STATUSES = {
    "optimal": (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
    "gap_limit": (pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible),
    "infeasible": (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
    "unbounded": (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
}


class LOWDIM(pulp.LpSolver):  # type: ignore[misc]
    """Solves an `LpProblem` in memory, special ordered sets included. It gives no duals.

    After a time limit the status is `LpStatusNotSolved`. If there is a point, the variables hold
    it and `sol_status` is `LpSolutionIntegerFeasible`.

    Args:
        msg: Whether to print the log.
        timeLimit: Seconds.
        gapRel: Stop at this relative gap. By default the optimum is proved.
        threads: How many threads may work.
        mip: False solves the linear relaxation.
        warmStart: Start from the values that the variables hold.
        **options: Any other option of lowdim, such as `memory_limit`, or `exact_digits`.

    >>> import pulp, lowdim.pulp
    >>> problem = pulp.LpProblem("crates", pulp.LpMaximize)
    >>> small, large = (problem.add_variable(name, 0, cat="Integer") for name in "sl")
    >>> problem += 5 * small + 8 * large
    >>> problem += 4 * small + 7 * large <= 15
    >>> pulp.LpStatus[problem.solve(lowdim.pulp.LOWDIM(msg=False))], small.value(), large.value()
    ('Optimal', 2.0, 1.0)
    """

    name = "LOWDIM"

    def __init__(
        self,
        msg: bool = True,
        timeLimit: float | None = None,
        gapRel: float | None = None,
        threads: int | None = None,
        *,
        mip: bool = True,
        warmStart: bool = False,
        **options: Any,
    ) -> None:
        super().__init__(
            mip,
            msg,
            timeLimit=timeLimit,
            gapRel=gapRel,
            threads=threads,
            warmStart=warmStart,
            **options,
        )

    def available(self) -> bool:
        """Always: the library is part of this package."""
        return True

    def copy(self) -> "LOWDIM":
        """A solver with the same settings."""
        return LOWDIM(self.msg, self.timeLimit, mip=self.mip, **self.optionsDict)

    def actualSolve(self, lp: Any) -> int:
        """Solves `lp`, and stores the status and the values in it."""
        options = {"time_limit": self.timeLimit, **self.optionsDict}
        options["gap"] = options.pop("gapRel", options.get("gap"))
        is_warm = options.pop("warmStart", False)

        # `constraints` is a method in newer versions of PuLP.
        rows = lp.constraints() if callable(lp.constraints) else list(lp.constraints.values())
        sets = [(1, each) for each in lp.sos1.values()] + [(2, each) for each in lp.sos2.values()]
        members = (variable for _, weights in sets for variable in weights)
        variables = list({id(each): each for each in (*lp.variables(), *members)}.values())
        try:
            fields = program_fields(lp.objective, variables, rows, sets, self.mip)
            handle = new_program(options, **fields)
            handle.call(lib.lowdim_set_constant, float(lp.objective.constant))
            if lp.sense == pulp.LpMaximize:
                handle.call(lib.lowdim_set_sense, lib.LOWDIM_MAXIMIZE)
            if is_warm:
                start = np.array([round(each.varValue or 0) for each in variables], dtype=np.int64)
                handle.call(lib.lowdim_set_start, start.size, pointer(start))
            outcome = solve_program(handle, bool(self.msg))
        except (Error, ValueError) as error:
            raise pulp.PulpSolverError(f"lowdim: {error}") from error
        return store(outcome, lp, variables, rows)

    def actualResolve(self, lp: Any) -> int:
        """Solves `lp` afresh."""
        return self.actualSolve(lp)


def program_fields(
    objective: Any, variables: list[Any], rows: list[Any], sets: list[tuple[int, Any]], is_mip: bool
) -> dict[str, Any]:
    """The fields of a `lowdim_program`."""

    def ends(values: list[Any], missing: float) -> list[Any]:
        return [missing if value is None else value for value in values]

    # `==` on variables builds a constraint, so they are told apart by identity.
    column = {id(variable): j for j, variable in enumerate(variables)}
    cost = np.zeros(len(variables))
    for variable, value in objective.items():
        cost[column[id(variable)]] = value
    sizes = np.array([len(weights) for _, weights in sets], dtype=np.intp)
    return {
        "rows": len(rows),
        "cost": cost,
        "lower": ends([variable.lowBound for variable in variables], -math.inf),
        "upper": ends([variable.upBound for variable in variables], math.inf),
        "integrality": [is_mip and variable.cat == pulp.LpInteger for variable in variables],
        "row_lower": ends([row.getLb() for row in rows], -math.inf),
        "row_upper": ends([row.getUb() for row in rows], math.inf),
        **by_columns(
            [i for i, row in enumerate(rows) for _ in row.items()],
            [column[id(variable)] for row in rows for variable, _ in row.items()],
            [value for row in rows for _, value in row.items()],
            len(variables),
        ),
        "sets": len(sets),
        "set_entries": int(sizes.sum()),
        "set_type": [kind for kind, _ in sets],
        "set_start": np.cumsum(sizes) - sizes,
        "set_index": [column[id(variable)] for _, weights in sets for variable in weights],
        "set_weight": [weight for _, weights in sets for weight in weights.values()],
    }


def store(outcome: Outcome, lp: Any, variables: list[Any], rows: list[Any]) -> int:
    """Writes the outcome into `lp`, and returns its status."""
    has_point = outcome.values is not None
    values = [None] * len(variables) if outcome.values is None else outcome.values.tolist()
    for variable, value in zip(variables, values, strict=True):
        variable.varValue = value
    for row in rows:
        terms = (float(entry) * variable.varValue for variable, entry in row.items())
        row.slack = -math.fsum([float(row.constant), *terms]) if has_point else None
    found = pulp.LpSolutionIntegerFeasible if has_point else pulp.LpSolutionNoSolutionFound
    lp.assignStatus(*STATUSES.get(outcome.status, (pulp.LpStatusNotSolved, found)))
    return int(lp.status)


# PuLP has no public way to add a solver to `getSolver` and `getSolverFromDict`.
getattr(pulp.apis, "_all_solvers", []).append(LOWDIM)

"""What a solve returns."""

import ctypes
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import _lowdim as lib
import numpy as np
from numpy.typing import NDArray

from ._handle import Handle, sized
from ._numbers import Exact, from_text, packed

BEST = (lib.lowdim_get_objective_text, lib.lowdim_get_x, lib.lowdim_get_value_text)
LISTED = (
    lib.lowdim_get_solution_objective_text,
    lib.lowdim_get_solution_x,
    lib.lowdim_get_solution_value_text,
)


class Point(NamedTuple):
    """One of `Result.solutions`. Its fields are like those of a `Result`."""

    objective: Exact
    x: NDArray[Any]
    y: tuple[Exact, ...]


@dataclass(slots=True, eq=False)
class Result:
    """The result of a solve, in the model's own sense. Each number is an int or a `Fraction`.

    Attributes:
        status: "optimal", "infeasible", "unbounded" or "cutoff", which are proved, or an early
            stop such as "time_limit", "gap_limit" or "interrupted".
        objective: The value of the best point, or None where there is no point.
        x: The best point, as int64 where that holds it and otherwise as objects. For a program
            from an MPS or LP file it has every column, the continuous ones too.
        y: The variables of the `Continuous` terms at that point.
        bound: No point is better than this. None where none is known.
        exact: False where the proof leans on a floating-point tolerance.
        seconds: The time that the solve took.
        states: Work done, counted in updates of one search state.
        solutions: With the option `solutions` or `within`, the points that it asks for, best first.
        complete: Whether that list is proved.
    """

    status: str
    objective: Exact | None
    x: NDArray[Any] | None
    y: tuple[Exact, ...]
    bound: Exact | None
    exact: bool
    seconds: float
    states: int
    solutions: Sequence[Point] = ()
    complete: bool = False


@cache
def status_name(status: int) -> str:
    """The name of a `lowdim_status`."""
    return str(lib.lowdim_status_name(status).decode())


def read_summary(handle: Handle) -> Any:
    """The `lowdim_result` of the last solve."""
    summary = sized(lib.lowdim_result)
    handle.call(lib.lowdim_get_result, summary)
    return summary


def read_result(handle: Handle) -> Result:
    """The result of the last solve, copied out of the handle."""
    summary = read_summary(handle)
    is_exact = summary.exact and not handle.listeners.has_rounded
    status = status_name(summary.status)
    result = Result(status, None, None, (), None, is_exact, summary.seconds, summary.states)
    if summary.has_point:
        result.objective, result.x, result.y = read_point(handle, summary, BEST)
    if status == "optimal":
        result.bound = result.objective
    elif not math.isnan(summary.bound):
        result.bound = from_text(handle.get(lib.lowdim_get_bound_text))
    if handle.may_list:
        count, complete = ctypes.c_size_t(), ctypes.c_bool()
        if not lib.lowdim_get_solution_count(handle.pointer, count, complete):
            result.solutions = [read_point(handle, summary, LISTED, k) for k in range(count.value)]
            result.complete = complete.value
    return result


def read_point(handle: Handle, summary: Any, readers: tuple[Any, ...], *index: int) -> Point:
    """The best point, or one of the list. Only what int64 cannot hold is read entry by entry."""
    get_objective, get_x, get_value = readers
    objective, count = from_text(handle.get(get_objective, *index)), summary.value_count
    n = count if handle.is_program else summary.x_count
    words = (ctypes.c_int64 * n)()
    fits = n == summary.x_count and not get_x(handle.pointer, *index, n, words)
    if fits and n == count:
        return Point(objective, np.frombuffer(words, np.int64), ())
    rest = [from_text(handle.get(get_value, *index, j)) for j in range(n if fits else 0, count)]
    if fits:
        return Point(objective, np.frombuffer(words, np.int64), tuple(rest))
    return Point(objective, packed(rest[:n], (n,)), tuple(rest[n:]))

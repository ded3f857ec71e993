"""A general mixed-integer program in doubles, as the SciPy and PuLP interfaces state it."""

from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

import _lowdim as lib
import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._handle import Handle, sized, warn
from ._numbers import pointer
from ._result import read_summary, status_name


class Outcome(NamedTuple):
    """The result of a program. `values` is None where there is no point."""

    status: str
    values: NDArray[np.float64] | None
    objective: float
    bound: float
    states: int


def by_columns(rows: ArrayLike, columns: ArrayLike, values: ArrayLike, n: int) -> dict[str, Any]:
    """The matrix with these entries, as the fields of a `lowdim_program`."""
    owners = np.asarray(columns, dtype=np.intp)
    if owners.size > np.iinfo(np.intc).max:
        raise ValueError(f"the matrix has {owners.size} entries, and the limit is 2**31 - 1")
    order = np.argsort(owners, kind="stable")
    counts = np.bincount(owners, minlength=n)
    return {
        "columns": n,
        "entries": owners.size,
        "start": np.cumsum(counts) - counts,
        "index": np.asarray(rows)[order],
        "value": np.asarray(values)[order],
    }


def new_program(options: Mapping[str, object], **fields: Any) -> Handle:
    """A handle with the options that are not None, and the `lowdim_program` that has `fields`.

    An array-like stands for each pointer. An unknown option is ignored, with a warning.
    """
    handle = Handle()
    given = {name: value for name, value in options.items() if value is not None}
    handle.call(lib.lowdim_set_exact_digits, bool(given.pop("exact_digits", False)))
    if unknown := given.keys() - option_names():
        warn(f"Unrecognized options detected: {unknown}. lowdim ignores them.")
    handle.set_options({name: value for name, value in given.items() if name not in unknown})

    types = dict(lib.lowdim_program._fields_)
    # The struct does not keep these alive.
    arrays = {
        name: np.ascontiguousarray(value, dtype=types[name]._type_)
        for name, value in fields.items()
        if hasattr(types[name], "contents")
    }
    pointers = {name: pointer(array) for name, array in arrays.items()}
    handle.is_program = True
    handle.run(lib.lowdim_set_milp, sized(lib.lowdim_program, **(fields | pointers)))
    return handle


def solve_program(handle: Handle, is_verbose: bool) -> Outcome:
    """Solves the handle's program."""
    handle.run(lib.lowdim_solve, log=print if is_verbose else None, progress=is_verbose)
    summary, values = read_summary(handle), None
    if summary.has_point:
        values = np.empty(summary.value_count)
        handle.call(lib.lowdim_get_values, values.size, pointer(values))
    status = status_name(summary.status)
    if is_verbose:
        print(f"lowdim: {status} after {summary.seconds:.3f} s")
    return Outcome(status, values, summary.objective, summary.bound, summary.states)


@cache
def option_names() -> set[str]:
    """The names of the library's options."""
    names, info = set(), sized(lib.lowdim_option_info)
    for index in range(lib.lowdim_option_count()):
        lib.lowdim_describe_option(index, info)
        names.add(info.name.decode())
    return names

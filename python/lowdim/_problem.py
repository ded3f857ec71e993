"""The native form: W, c, the bounds, the groups and g."""

import ctypes
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import _lowdim as lib
import numpy as np
from numpy.typing import NDArray

from . import _numbers as numbers
from ._handle import Handle, Log, Watcher, sized
from ._numbers import Number, Numbers, Side, as_array, integers, pointer, vector, words
from ._result import Result, read_result
from ._terms import Term, add_term

Sense: TypeAlias = Literal["min", "max"]
Path: TypeAlias = str | os.PathLike[str]

SENSES = {"min": lib.LOWDIM_MINIMIZE, "max": lib.LOWDIM_MAXIMIZE}
FITS = {lib.LOWDIM_FIT_GOOD: "good", lib.LOWDIM_FIT_FAIR: "fair", lib.LOWDIM_FIT_POOR: "poor"}


@dataclass(frozen=True)
class Group:
    """The sum of the variables in `columns` lies between `lower` and `upper`."""

    columns: Numbers
    lower: Number | None = None
    upper: Number | None = None


@dataclass(frozen=True)
class Groups:
    """All groups at once. `labels` gives each column's group, counted from 0, or -1 for none.

    `lower` and `upper` bound the sums, with one number for all groups or one for each.
    """

    labels: Numbers
    lower: Numbers | None = None
    upper: Numbers | None = None


AnyGroups: TypeAlias = Groups | Iterable[Group | Mapping[str, Any]]


def as_labels(groups: Iterable[Group | Mapping[str, Any]], n: int) -> Groups:
    """A list of groups in the form that the library takes in one call."""
    listed = [group if isinstance(group, Group) else Group(**group) for group in groups]
    labels = np.full(n, lib.LOWDIM_NO_GROUP)
    for k, group in enumerate(listed):
        name = f"groups[{k}].columns"
        members = list(group.columns) if isinstance(group.columns, set) else group.columns
        if (given := as_array(name, members)).ndim != 1 or given.dtype == bool:
            raise ValueError(f"{name} must be a list of column numbers")
        columns = integers(name, given)
        numbers.refuse(name, columns, (columns < 0) | (columns >= n), f"a column, below {n}")
        numbers.refuse(name, columns, labels[columns] >= 0, "in no other group")
        if np.unique(columns).size < columns.size:
            raise ValueError(f"{name} lists a column twice")
        labels[columns] = k
    return Groups(labels, [group.lower for group in listed], [group.upper for group in listed])


def as_matrix(values: Numbers) -> NDArray[Any]:
    """W as integers. A flat list is one row."""
    matrix = as_array("W", values)
    if matrix.ndim not in (1, 2):
        raise ValueError(f"W has {matrix.ndim} dimensions, but must be a matrix or one row")
    return np.atleast_2d(integers("W", matrix))


def side_of(
    name: str, values: Numbers | None, length: int, side: Side, each: str = "column"
) -> NDArray[Any]:
    """One side of `length` intervals."""
    given = numbers.INFINITY[side] if values is None else values
    return numbers.bounds(name, vector(name, given, length, each), side)


def side_as_text(values: Numbers | None, length: int, side: Side) -> Any:
    """One side of the bounds, of any size and not rounded."""
    missing = (None, numbers.INFINITY[side])
    ends = vector(side, values, length)
    return numbers.texts(None if end in missing else numbers.exact(side, end) for end in ends)


class Problem:
    """Minimise `c·x + g(Wx)`, or maximise `c·x − g(Wx)`, over integers `lower ≤ x ≤ upper`.

    A problem keeps its memory from one solve to the next, so change it and solve it again.
    Numbers may be integers of any size, `Fraction`s, `Decimal`s, text such as "0.1", or floats,
    which count at their exact binary value. A single number stands for a whole vector.

    Args:
        W: An integer matrix with few rows, or one row.
        c: The costs.
        lower, upper: The bounds. None or an infinity is no bound.
        g: A term such as `Range`, or a list of terms whose sum is g.
        sense: "min" or "max". g is a cost in both.
        constant: What is added to the objective.
        groups: A `Groups`, or a list of `Group`s.
        start: A point to start from. One that is infeasible is passed over.
        **options: The solver's options, such as `time_limit`, `gap` or `solutions`.

    Raises:
        ValueError: For a wrong shape, a NaN, or a fraction in W. It names the argument.

    >>> import lowdim
    >>> knapsack = lowdim.Problem([4, 7, 2, 9], upper=1, g=lowdim.Range(upper=11), sense="max")
    >>> for profits in ([5, 8, 3, 11], [5, 9, 1, 11]):
    ...     knapsack.set_costs(profits)
    ...     print(knapsack.solve().x)
    [0 0 1 1]
    [1 1 0 0]
    """

    def __init__(
        self,
        W: Numbers,
        c: Numbers = 0,
        lower: Numbers | None = 0,
        upper: Numbers | None = None,
        g: Term | Sequence[Term] = (),
        *,
        sense: Sense = "min",
        constant: Number = 0,
        groups: AnyGroups | None = None,
        start: Numbers | None = None,
        **options: object,
    ) -> None:
        self._handle = Handle()
        self._callbacks: list[object] = []
        matrix = as_matrix(W)
        self._shape: tuple[int, int] = (matrix.shape[0], matrix.shape[1])
        if matrix.dtype == object:
            self._handle.call(lib.lowdim_set_matrix_text, *self._shape, numbers.texts(matrix.flat))
        else:
            self._handle.call(lib.lowdim_set_matrix, *self._shape, pointer(matrix))
        self.set_costs(c)
        self.set_bounds(lower, upper)
        self.set_terms(g)
        self.set_sense(sense)
        self.set_constant(constant)
        self.set_start(start)
        self.set_options(**options)
        if groups is not None:
            self.set_groups(groups)

    @classmethod
    def read(cls, path: Path, *, exact_digits: bool = False, **options: object) -> "Problem":
        """The problem in a JSON, MPS or LP file. The file may name the installed plugins.

        In MPS and LP, 0.30000000000000004 is read as 0.3 unless `exact_digits` is set.
        """
        problem = cls([], **options)  # type: ignore[arg-type]
        handle, m, n = problem._handle, ctypes.c_size_t(), ctypes.c_size_t()
        handle.call(lib.lowdim_add_plugin_folder, None)
        handle.call(lib.lowdim_set_exact_digits, exact_digits)
        handle.run(lib.lowdim_read_file, file_name(path), log=lambda _line: None)
        handle.call(lib.lowdim_get_shape, m, n)
        problem._shape = (m.value, n.value)
        handle.is_program = bool(lib.lowdim_get_term_count(handle.pointer, m))
        return problem

    def write(self, path: Path) -> None:
        """Writes the problem so that `read` and the command take it: W and g as JSON."""
        self._handle.call(lib.lowdim_write_file, file_name(path))

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return self._shape

    def set_matrix(self, W: Numbers) -> None:
        """Replaces W by a matrix of the same shape, with 64-bit entries."""
        matrix = words("W", as_matrix(W))
        self._handle.call(lib.lowdim_replace_matrix, *matrix.shape, pointer(matrix))

    def set_costs(self, c: Numbers) -> None:
        """Replaces c."""
        n = self._shape[1]
        costs = vector("c", c, n)
        if costs.dtype.kind == "f" and costs.itemsize <= 8:
            costs = np.ascontiguousarray(costs, dtype=np.float64)
            self._handle.call(lib.lowdim_set_costs_double, n, pointer(costs))
        elif costs.dtype.kind == "i" or numbers.fits_words(costs) and costs.dtype.kind != "f":
            costs = np.ascontiguousarray(costs, dtype=np.int64)
            self._handle.call(lib.lowdim_set_costs, n, pointer(costs))
        else:
            values = (numbers.exact(f"c[{j}]", cost) for j, cost in enumerate(costs))
            self._handle.call(lib.lowdim_set_costs_text, n, numbers.texts(values))

    def set_bounds(self, lower: Numbers | None, upper: Numbers | None) -> None:
        """Replaces both bounds. A fractional bound on an integer is rounded inward."""
        n = self._shape[1]
        low, high = side_of("lower", lower, n, "lower"), side_of("upper", upper, n, "upper")
        if low.dtype == high.dtype == np.int64 and not self._handle.is_program:
            self._handle.call(lib.lowdim_set_bounds, n, pointer(low), pointer(high))
        else:
            sides = side_as_text(lower, n, "lower"), side_as_text(upper, n, "upper")
            self._handle.call(lib.lowdim_set_bounds_text, n, *sides)

    def set_terms(self, g: Term | Sequence[Term]) -> None:
        """Replaces g by a term, or by the sum of a list of them."""
        handle, added = self._handle, []
        old_count = handle.get(lib.lowdim_get_term_count)
        # The old terms go last, so that a refused one leaves g as it was.
        try:
            for k, term in enumerate(g if isinstance(g, Sequence) else [g]):
                added.append(add_term(handle, f"g[{k}]", term))
        except BaseException:
            for index in reversed(range(old_count, handle.get(lib.lowdim_get_term_count))):
                handle.call(lib.lowdim_remove_term, index)
            raise
        self._callbacks += added
        for _ in range(old_count):
            handle.call(lib.lowdim_remove_term, 0)
        self._callbacks = added

    def set_groups(self, groups: AnyGroups | None) -> None:
        """Replaces the groups."""
        n = self._shape[1]
        if not isinstance(groups, Groups):
            groups = as_labels(groups or (), n)
        labels = words("labels", integers("labels", vector("labels", groups.labels, n)))
        lengths = [np.size(ends) for ends in (groups.lower, groups.upper) if np.ndim(ends)]  # type: ignore[arg-type]
        count = lengths[0] if lengths else int(labels.max(initial=-1)) + 1
        limit = count if lengths else n
        numbers.refuse(
            "labels", labels, (labels < -1) | (labels >= limit), f"from -1 to {limit - 1}"
        )
        lower = words(
            "groups.lower", side_of("groups.lower", groups.lower, count, "lower", "group")
        )
        upper = words(
            "groups.upper", side_of("groups.upper", groups.upper, count, "upper", "group")
        )
        arrays = (pointer(labels), count, pointer(lower), pointer(upper))
        self._handle.call(lib.lowdim_set_groups, n, *arrays)

    def set_sense(self, sense: Sense) -> None:
        """Sets the direction of the objective: "min" or "max"."""
        if sense not in SENSES:
            raise ValueError(f'sense is {sense!r}, but must be "min" or "max"')
        self._handle.call(lib.lowdim_set_sense, SENSES[sense])

    def set_constant(self, constant: Number) -> None:
        """Sets what is added to the objective."""
        text = numbers.to_text(numbers.exact("constant", constant))
        self._handle.call(lib.lowdim_set_constant_text, text.encode())

    def set_start(self, start: Numbers | None) -> None:
        """Sets a point for solves to start from. None removes it."""
        n = self._shape[1]
        x = None if start is None else words("start", integers("start", vector("start", start, n)))
        self._handle.call(lib.lowdim_set_start, n, pointer(x))

    def set_options(self, **options: object) -> None:
        """Sets options for every later solve. None removes a limit."""
        self._handle.set_options(options)

    def analyze(self) -> dict[str, Any]:
        """The structure of the model. `fit` forecasts how lowdim suits it: good, fair or poor."""
        analysis = sized(lib.lowdim_analysis)
        self._handle.call(lib.lowdim_analyze, analysis, 0, None)
        fields = {name: getattr(analysis, name) for name, _ in analysis._fields_[1:]}
        texts = {name: text.decode() for name, text in fields.items() if isinstance(text, bytes)}
        return fields | texts | {"fit": FITS[analysis.fit]}

    def solve(
        self, *, log: Log | None = None, progress: Watcher | bool | None = None, **options: object
    ) -> Result:
        """Solves the problem, with the GIL released. Ctrl-C raises `KeyboardInterrupt`.

        Args:
            log: Receives a line for each notable step, as `print` would.
            progress: True prints a line a second. A function receives a `Progress` for each new
                point and about ten times a second, and stops the solve by returning True.
            **options: Options for this solve alone.

        An exception in any callback ends the solve, and is raised from here.
        """
        handle = self._handle
        if options:
            before = {
                name: handle.get(lib.lowdim_get_option, name.encode()).decode() for name in options
            }
            try:
                handle.set_options(options)
                return self.solve(log=log, progress=progress)
            finally:
                handle.set_options(before)
        handle.run(lib.lowdim_solve, log=log, progress=progress)
        return read_result(handle)

    def result(self) -> Result:
        """The result of the last solve. After Ctrl-C, it has the best point found until then."""
        return read_result(self._handle)

    def cancel(self) -> None:
        """Stops the running solve from another thread, or the next one if none is running."""
        lib.lowdim_cancel(self._handle.pointer)


def file_name(path: Path) -> bytes:
    """A path as the C interface takes it."""
    if b"\0" in (name := os.fsencode(path)):
        raise ValueError("path holds a NUL character")
    return name


def solve(
    W: Numbers,
    c: Numbers = 0,
    lower: Numbers | None = 0,
    upper: Numbers | None = None,
    g: Term | Sequence[Term] = (),
    *,
    log: Log | None = None,
    progress: Watcher | bool | None = None,
    **settings: Any,
) -> Result:
    """States a `Problem` and solves it, with the arguments of both steps.

    >>> import lowdim
    >>> best = lowdim.solve([[3, -1, 4], [2, 6, -5]], upper=1, g=lowdim.Squares(["2.5", 7]))
    >>> best.x, best.objective
    (array([1, 1, 0]), Fraction(5, 4))
    """
    return Problem(W, c, lower, upper, g, **settings).solve(log=log, progress=progress)

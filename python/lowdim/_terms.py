"""The terms of g, as functions of b = Wx.

A field with one entry for each row also takes a single number. A built-in term passes to the
library as a model file spells it, so a dict in that form is a term too.
"""

import json
import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import _lowdim as lib
import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._handle import Handle, c_text, sized
from ._numbers import INFINITY, Number, Numbers, exact, to_text

Differentiable: TypeAlias = Callable[[NDArray[np.float64]], tuple[float, ArrayLike | None]]
ByValues: TypeAlias = Callable[[NDArray[np.int64]], Number | None]


@dataclass(frozen=True)
class Range:
    """The constraints `lower ≤ b ≤ upper`. None or an infinity is no bound."""

    lower: Numbers | None = None
    upper: Numbers | None = None


@dataclass(frozen=True)
class Squares:
    """The sum of `weights · (b − target)²`."""

    target: Numbers = 0
    weights: Numbers = 1


@dataclass(frozen=True)
class L1:
    """The sum of `weights · |b − target|`."""

    target: Numbers = 0
    weights: Numbers = 1


@dataclass(frozen=True)
class Linf:
    """The largest of `weights · |b − target|`."""

    target: Numbers = 0
    weights: Numbers = 1


@dataclass(frozen=True)
class Quadratic:
    """`(b − target)ᵀ matrix (b − target)`, for a positive semidefinite matrix."""

    matrix: Numbers
    target: Numbers = 0


@dataclass(frozen=True)
class Power:
    """`weight · max(0, b[row] − origin) ** exponent`. Only a whole exponent is exact."""

    row: int
    exponent: Number
    origin: Number = 0
    weight: Number = 1


@dataclass(frozen=True)
class Piecewise:
    """Linear in `b[row]` between the `(b, value)` points, and infinite outside them."""

    row: int
    points: Numbers


@dataclass(frozen=True)
class Continuous:
    """The least `d·y` over continuous `lower ≤ y ≤ upper`.

    Each of `links` and `rows` is a dict of `coefficients`, `lower` and `upper`. Link k bounds
    `b[k] + coefficients·y`, and a row bounds `coefficients·y` alone.
    """

    d: Numbers
    links: Sequence[Mapping[str, Any]]
    rows: Sequence[Mapping[str, Any]] = ()
    lower: Numbers | None = 0
    upper: Numbers | None = None


@dataclass(frozen=True)
class Convex:
    """A convex function, in floats, so the result is not exact.

    `function(b)` returns the value and a subgradient at a b that need not be whole. Outside its
    domain it returns infinity, and a direction that points away from the domain or None.
    """

    function: Differentiable


@dataclass(frozen=True)
class Function:
    """Any function, known by its values. It need not be convex, but x must be bounded.

    `function(b)` gets an array of integers, at most once for each b in a solve. It returns a
    number, or None or infinity where b is infeasible. A bare function stands for this term. If a
    value has to be rounded to a float, the result is not exact.

    `lower_bound(lower, upper)` may give a number that the function is not below on that box of b,
    which saves calls.
    """

    function: ByValues
    lower_bound: Callable[[NDArray[np.int64], NDArray[np.int64]], Number | None] | None = None


@dataclass(frozen=True)
class Plugin:
    """An oracle plugin, by name or path. A `config` that is not text is passed as JSON."""

    name: str | os.PathLike[str]
    config: object = ""


BuiltIn: TypeAlias = Range | Squares | L1 | Linf | Quadratic | Power | Piecewise | Continuous
Term: TypeAlias = BuiltIn | Convex | Function | ByValues | Plugin | Mapping[str, Any]


def spelt(name: str, value: Any, key: str = "") -> Any:
    """`value` for `json.dumps`, with each number as exact text."""
    if isinstance(value, Mapping):
        return {field: spelt(f"{name}.{field}", item, field) for field, item in value.items()}
    if value is None or isinstance(value, str):
        return value
    if np.iterable(value):
        entries = np.asarray(value) if hasattr(value, "__array__") else value
        return [spelt(f"{name}[{k}]", item, key) for k, item in enumerate(entries)]
    if isinstance(value, np.ndarray):
        value = value[()]
    return None if value == INFINITY.get(key) else to_text(exact(name, value))


def differentiable(handle: Handle, prototype: Any, name: str, function: Differentiable) -> Any:
    """A C callback for a function that returns its value and slopes."""

    def evaluate(size: int, point: Any, value: Any, slopes: Any) -> None:
        answer = function(np.array(point[:size], dtype=np.float64))
        if not isinstance(answer, (tuple, list)) or len(answer) != 2:
            raise ValueError(f"{name} must return a pair: its value, and its gradient")
        value[0] = np.asarray(answer[0], dtype=np.float64).item()
        if answer[1] is None and value[0] == np.inf:
            return
        gradient = np.asarray(answer[1], dtype=np.float64).ravel()
        if gradient.size != size:
            raise ValueError(f"{name} gave a gradient of {gradient.size} entries, not {size}")
        if size:
            np.ctypeslib.as_array(slopes, (size,))[:] = gradient

    return handle.listeners.callback(prototype, evaluate)


def by_values(handle: Handle, prototype: Any, name: str, function: Callable[..., Any]) -> Any:
    """A C callback for a function of integer vectors, whose last argument takes the value."""
    listeners = handle.listeners

    def evaluate(size: int, *arguments: Any) -> None:
        *points, value = arguments
        answer = function(*(np.array(point[:size], dtype=np.int64) for point in points))
        if isinstance(answer, (np.ndarray, np.generic)) and answer.size == 1:
            answer = answer.item()
        if answer is None or isinstance(answer, float):
            value[0] = np.inf if answer is None else answer
        else:
            value[0] = float(number := exact(f"the value of {name}", answer))
            listeners.has_rounded |= value[0] != number

    return listeners.callback(prototype, evaluate)


def add_term(handle: Handle, name: str, term: Term) -> object:
    """Adds `term` to g, and returns what must stay alive for as long as the handle holds it."""
    if isinstance(term, Mapping) and term.get("type") == "plugin":
        term = Plugin(**{key: value for key, value in term.items() if key != "type"})
    if callable(term):
        term = Function(term)
    if isinstance(term, Function):
        calls = {"evaluate": by_values(handle, lib.lowdim_function_callback, name, term.function)}
        if term.lower_bound is not None:
            prototype = lib.lowdim_lower_bound_callback
            calls["lower_bound"] = by_values(handle, prototype, name, term.lower_bound)
        handle.call(lib.lowdim_add_function, sized(lib.lowdim_function, **calls))
        return calls
    if isinstance(term, Convex):
        evaluate = differentiable(handle, lib.lowdim_convex_callback, name, term.function)
        handle.call(lib.lowdim_add_convex, sized(lib.lowdim_convex, evaluate=evaluate))
        return evaluate
    if isinstance(term, Plugin):
        config = term.config if isinstance(term.config, str) else json.dumps(term.config)
        plugin = c_text(name, os.fspath(term.name))
        handle.call(lib.lowdim_add_plugin, plugin, c_text(name, config), None)
        return None
    if isinstance(term, BuiltIn):
        term = {"type": type(term).__name__.lower(), **vars(term)}
    if not isinstance(term, Mapping):
        raise TypeError(f"{name} is {term!r}, which is not a term such as lowdim.Range")
    if code := lib.lowdim_add_term_json(handle.pointer, json.dumps(spelt(name, term)).encode()):
        # The caller never saw the JSON text, so a place in it would not help.
        message = lib.lowdim_error_message(handle.pointer).decode()
        message = re.sub(r"^line \d+, column \d+(, in )?", lambda at: "." if at[1] else "", message)
        handle.fail(code, name + (message if message[0] in ".:" else f": {message}"))
    return None

"""A convex function whose W is not known."""

import _lowdim as lib
import numpy as np

from ._handle import Handle, Log, Watcher, sized
from ._numbers import Numbers, pointer, vector, words
from ._problem import side_of
from ._result import Result, read_result
from ._terms import Differentiable, differentiable


def solve_hidden(
    f: Differentiable,
    n: int,
    lower: Numbers = 0,
    upper: Numbers = 1,
    *,
    relaxed: Numbers | None = None,
    max_rows: int = 0,
    max_entry: int = 0,
    radius: int = 0,
    separable: bool = False,
    log: Log | None = None,
    progress: Watcher | bool | None = None,
    **options: object,
) -> Result:
    """Minimises a convex `f(x) = g(Wx)` over integers, where only f can be evaluated.

    Args:
        f: Returns the value and the gradient at an x that need not be whole.
        n: The number of variables.
        lower, upper: Finite bounds.
        relaxed: A minimiser over the real points of the box, if one is known.
        max_rows, max_entry: Limits on the rows of W and on the size of its entries, if known.
        radius: Search only this far from the rounded relaxed optimum, in the 1-norm.
        separable: Whether g is a sum of functions of one row each.
        log, progress, **options: As for `Problem.solve`.

    >>> import lowdim, numpy as np
    >>> w = np.array([4, 7, 2, 9])
    >>> lowdim.solve_hidden(lambda x: ((w @ x - 15) ** 2, 2 * (w @ x - 15) * w), 4).x
    array([1, 0, 1, 1])
    """
    sizes = {"n": n, "max_rows": max_rows, "max_entry": max_entry, "radius": radius}
    for name, size in sizes.items():
        if not 0 <= size < 2**63:
            raise ValueError(f"{name} is {size}, but must be from 0 to 2**63 - 1")
    handle = Handle()
    handle.set_options(options)
    low = words("lower", side_of("lower", lower, n, "lower"))
    high = words("upper", side_of("upper", upper, n, "upper"))
    guess = None if relaxed is None else vector("relaxed", relaxed, n).astype(np.float64)
    function = sized(
        lib.lowdim_hidden,
        evaluate=differentiable(handle, lib.lowdim_hidden_callback, "f", f),
        lower=pointer(low),
        upper=pointer(high),
        relaxed=pointer(guess),
        flags=lib.LOWDIM_HIDDEN_SEPARABLE if separable else 0,
        **sizes,
    )
    handle.run(lib.lowdim_solve_hidden, function, None, log=log, progress=progress)
    return read_result(handle)

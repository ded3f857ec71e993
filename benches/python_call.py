"""The cost of a repeated solve from Python, beside the same calls from C.

Usage: python_call.py LIBRARY, where LIBRARY is python_call.c built as a shared object.
"""

import ctypes
import sys
import time
from statistics import median

import lowdim
import numpy as np

ITEMS, SOLVES, ROUNDS = 50, 200, 51


def main() -> None:
    solve_all = ctypes.CDLL(sys.argv[1]).solve_all
    solve_all.restype = ctypes.c_int64
    rng = np.random.default_rng(1)
    weights = rng.integers(1, 1000, ITEMS)
    capacity = int(weights.sum()) // 2
    profits = rng.integers(1, 1000, (SOLVES, ITEMS))
    problem = lowdim.Problem(
        weights, upper=1, g=lowdim.Range(upper=capacity), sense="max"
    )

    from_c, from_python = [], []
    for _ in range(ROUNDS):
        start = time.thread_time()
        total = solve_all(ITEMS, weights.ctypes, capacity, SOLVES, profits.ctypes)
        middle = time.thread_time()
        for c in profits:
            problem.set_costs(c)
            total -= problem.solve().objective
        from_python.append((time.thread_time() - middle) * 1e6 / SOLVES)
        from_c.append((middle - start) * 1e6 / SOLVES)
        if total != 0:
            sys.exit("the optima differ")
    print(
        f"microseconds a solve: C {median(from_c):.1f}, Python {median(from_python):.1f}"
    )


if __name__ == "__main__":
    main()

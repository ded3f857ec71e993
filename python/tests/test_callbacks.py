"""Functions in Python, progress, signals and threads."""

import gc
import math
import signal
import sys
import threading
import weakref
from fractions import Fraction

import numpy as np
import pytest

import lowdim
from lowdim import L1, Convex, Problem

WEIGHTS = np.array([4, 7, 2, 9])


class Mishap(Exception):
    pass


def fail(*_arguments):
    raise Mishap


def hopeless(*terms):
    """A market split that no solve finishes. Its limit only keeps a failed test from hanging."""
    W = np.random.default_rng(1).integers(0, 100, (12, 110))
    return Problem(W, upper=1, g=[L1(W.sum(axis=1) // 2), *terms], time_limit=60)


def test_a_convex_function_with_a_domain():
    def delay(b):
        spare = 20 - b[0]
        return (100 / spare, 100 / spare**2) if spare > 0 else (math.inf, None)

    problem = Problem(WEIGHTS, [5, 8, 3, 11], upper=1, g=Convex(delay), sense="max")
    del delay
    gc.collect()
    result = problem.solve()
    assert result.x.tolist() == [0, 0, 1, 1] and not result.exact
    assert float(result.objective) == pytest.approx(14 - 100 / 9)


def test_a_function_by_its_values():
    calls = []

    def tariff(b):
        calls.append(b[0])
        return None if b[0] > 15 else b[0] % 5 * 3

    def solve(g):
        calls.clear()
        return lowdim.solve(WEIGHTS, [5, 8, 3, 11], upper=1, g=g, sense="max")

    assert solve(tariff).objective == 19 and len(calls) == len(set(calls))
    unaided = len(calls)
    result = solve(lowdim.Function(tariff, lambda lower, upper: 0))
    assert (result.objective, result.exact) == (19, True) and len(calls) < unaided
    assert not solve(lambda b: Fraction(int(b[0]), 7)).exact
    with pytest.raises(Mishap):
        solve(fail)
    with pytest.raises(ValueError, match=r"the value of g\[0\]"):
        solve(lambda b: (1, 2))


@pytest.mark.parametrize(
    ("function", "error", "words"),
    [
        (fail, Mishap, None),
        (lambda b: 1.0, ValueError, r"g\[0\] must return a pair"),
        (lambda b: (1.0, [0, 0]), ValueError, "a gradient of 2 entries, not 1"),
        (lambda b: (math.nan, 0), lowdim.Error, "NaN"),
    ],
)
@pytest.mark.parametrize("threads", [1, 2])
def test_a_failure_in_g_comes_back(function, error, words, threads):
    problem = Problem(WEIGHTS, -1, upper=1, g=Convex(function), threads=threads)
    with pytest.raises(error, match=words):
        problem.solve()
    problem.set_terms([])
    assert problem.solve().objective == -4


def test_exceptions_from_the_other_callbacks_come_back():
    problem = Problem(WEIGHTS, -1, upper=1, g=lowdim.Range(upper=15), start=1)
    for callback in ("log", "progress"):
        with pytest.raises(Mishap):
            problem.solve(**{callback: fail})
    with pytest.raises(lowdim.Error, match="another call is running"):
        problem.solve(progress=lambda _now: problem.solve())
    assert problem.solve().status == "optimal"
    with pytest.raises(Mishap):
        lowdim.solve_hidden(fail, 3)


def test_progress_is_shown_and_can_stop_a_solve(capsys):
    result = hopeless().solve(progress=lambda now: not math.isnan(now.incumbent))
    assert result.status == "interrupted" and result.x is not None
    assert hopeless().solve(progress=True, time_limit=0.3).status == "time_limit"
    assert "best" in capsys.readouterr().out


@pytest.mark.parametrize("terms", [(), (Convex(lambda b: (0, 0 * b)),)])
def test_ctrl_c_stops_a_solve(terms):
    problem, hook = hopeless(*terms), sys.unraisablehook
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            problem.solve()
    finally:
        timer.join()
        signal.signal(signal.SIGINT, usual)
    assert sys.unraisablehook is hook
    assert terms or problem.result().status == "interrupted"
    assert problem.solve(time_limit=0.01).status == "time_limit"


def test_python_runs_while_a_thread_solves():
    problem, results, has_begun = hopeless(), [], threading.Event()
    thread = threading.Thread(
        target=lambda: results.append(problem.solve(log=lambda _: has_begun.set()))
    )
    thread.start()
    assert has_begun.wait(60)
    with pytest.raises(lowdim.Error, match="another call is running"):
        problem.set_costs(1)
    problem.cancel()
    thread.join()
    assert results[0].status == "interrupted"


def test_a_problem_is_freed_with_its_last_reference():
    problem = Problem(WEIGHTS, upper=1, g=Convex(lambda b: (0, 0)))
    problem.solve(progress=lambda _now: False)
    handle = weakref.ref(problem._handle)
    del problem
    assert handle() is None

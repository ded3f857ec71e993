"""The native form: exact results against brute force, and what it refuses."""

import copy
import itertools
import math
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

import lowdim
from lowdim import L1, Group, Groups, Linf, Piecewise, Power, Problem, Quadratic, Range, Squares

WEIGHTS, PROFITS = [4, 7, 2, 9], [5, 8, 3, 11]
THIRD = Fraction(1, 3)


def knapsack(**changes):
    arguments = {"W": WEIGHTS, "c": PROFITS, "upper": 1, "g": Range(upper=15), "sense": "max"}
    return Problem(**arguments | changes)


TERMS = [
    (Range([-2, None], [5, 3.5]), lambda b: 0 if -2 <= b[0] <= 5 and b[1] <= 3 else math.inf),
    (
        Squares([THIRD, 2], [1, "0.1"]),
        lambda b: (b[0] - THIRD) ** 2 + Fraction((b[1] - 2) ** 2, 10),
    ),
    (L1(np.array([3, -1]), 2), lambda b: 2 * abs(b[0] - 3) + 2 * abs(b[1] + 1)),
    (Linf(Decimal("0.5")), lambda b: max(abs(entry - Fraction(1, 2)) for entry in b)),
    (Quadratic(np.ones((2, 2)), [1, 0]), lambda b: (b[0] - 1 + b[1]) ** 2),
    (Power(1, 3, origin=-1, weight=THIRD), lambda b: THIRD * max(0, b[1] + 1) ** 3),
    (Piecewise(0, [(-99, 0), (0, 0), (1, 7), (99, 7)]), lambda b: 7 * (b[0] > 0)),
    ({"type": "l1", "target": 4}, lambda b: abs(b[0] - 4) + abs(b[1] - 4)),
]


@pytest.mark.parametrize(("term", "g"), TERMS)
@pytest.mark.parametrize("seed", range(4))
def test_each_term_agrees_with_brute_force(term, g, seed):
    rng = np.random.default_rng(seed)
    W, c = rng.integers(-5, 6, (2, 5)), rng.integers(-9, 10, 5)
    points = [x for x in itertools.product(range(3), repeat=5) if x[0] + x[2] <= 2]
    best = min(int(c @ x) + g((W @ x).tolist()) for x in points)
    result = lowdim.solve(W, c, 0, 2, term, groups=[Group([0, 2], upper=2)])
    assert (result.status, result.objective, result.bound) == ("optimal", best, best)
    assert result.exact and int(c @ result.x) + g((W @ result.x).tolist()) == best


@pytest.mark.parametrize(
    "form",
    [
        tuple,
        lambda values: np.array(values, dtype=np.uint8),
        lambda values: np.array(values, dtype=np.float16),
        lambda values: np.array(values, dtype=np.longdouble),
        lambda values: np.array(values, dtype=">i8"),
        lambda values: np.repeat(values, 2)[::2],
        lambda values: [Fraction(value) for value in values],
        lambda values: [str(value) for value in values],
    ],
)
def test_any_array_of_numbers_is_taken(form):
    problem = knapsack(W=form(WEIGHTS), c=form(PROFITS), upper=form([1, 1, 1, 0]))
    assert problem.solve().objective == 16


def test_the_layout_of_w_does_not_matter():
    W, g = np.array([WEIGHTS, [1, 1, 1, 1]]), Range(upper=[15, 2])
    for form in (np.asfortranarray(W), sparse.csr_array(W), W.tolist()):
        assert knapsack(W=form, g=g).solve().objective == 16


@pytest.mark.parametrize("size", [2**53 + 1, 2**63 - 1, 2**63, 2**64 + 1, 10**40])
def test_integers_of_any_size_stay_exact(size):
    result = lowdim.solve([1, 1], [size, 0.5], [-1.0, 0], [size, 1.0], sense="max")
    assert result.objective == size**2 + Fraction(1, 2) and result.x.tolist() == [size, 1]
    assert lowdim.solve([size, -1], [1, 0], upper=[5, 0], g=Range(size + 1)).x.tolist() == [2, 0]


def test_an_objective_may_have_more_digits_than_python_prints():
    size = 10**900
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)
    try:
        assert lowdim.solve([1], size, size).objective == size**2
    finally:
        sys.set_int_max_str_digits(limit)


def test_bounds_may_be_missing_or_fractional():
    assert lowdim.solve([1, 1], [1, -1], [0.5, -np.inf], [None, Fraction(7, 2)]).objective == -2
    assert lowdim.solve([1], 1, None).status == "unbounded"
    empty = lowdim.solve([1], 1, 0.2, 0.8)
    assert (empty.status, empty.x, empty.objective) == ("infeasible", None, None)


def test_continuous_variables_come_back_as_fractions():
    loose = lowdim.Continuous([5], links=[{"coefficients": [2], "lower": 10, "upper": 10}])
    result = lowdim.solve([3], 4, g=loose)
    assert (result.objective, result.x.tolist(), result.y) == (Fraction(29, 2), [3], (0.5,))


def test_groups_as_labels_and_as_lists():
    forms = [Groups([0, -1, 0, 0], upper=1), [{"columns": {3, 0, 2}, "upper": 1}]]
    for groups in forms:
        assert knapsack(groups=groups).solve().objective == 13
    assert knapsack(groups=Groups([0] * 4, [0, 1])).solve().status == "infeasible"


def test_a_problem_can_be_changed_and_solved_again():
    problem = knapsack(constant=THIRD, start=[1, 0, 0, 0])
    assert problem.solve().objective == 19 + THIRD
    problem.set_constant(0)
    assert problem.solve(cutoff=19).status == "cutoff"
    problem.set_matrix([1, 1, 1, 99])
    assert problem.solve().objective == 16
    problem.set_terms([Range(upper=2), L1()])
    assert problem.solve().objective == 11
    with pytest.raises(ValueError, match=r"g\[1\]"):
        problem.set_terms([Range(upper=0), Squares([1, 2])])
    assert problem.solve().objective == 11
    assert problem.analyze()["rows"] == 1 and problem.analyze()["fit"] == "good"
    with pytest.raises(TypeError):
        copy.deepcopy(problem)


def test_lists_of_points():
    feasible = (x for x in itertools.product((0, 1), repeat=4) if np.dot(WEIGHTS, x) <= 15)
    ranked = sorted(((np.dot(PROFITS, x), x) for x in feasible), reverse=True)
    problem = knapsack()
    for options, count in [({"solutions": 3}, 3), ({"within": 3}, 3), ({"solutions": 99}, None)]:
        result = problem.solve(**options)
        assert [point.objective for point in result.solutions] == [v for v, _ in ranked[:count]]
        assert result.complete and {(p.objective, tuple(p.x)) for p in result.solutions} <= {
            *ranked
        }
    assert not problem.solve().solutions


def test_files(tmp_path):
    knapsack(groups=Groups([0, -1, 0, 0], upper=1)).write(tmp_path / "model.json")
    assert Problem.read(tmp_path / "model.json").solve().objective == 13
    program = tmp_path / "model.lp"
    program.write_text("Maximize\n y + 3 x\nSubject To\n 2 y + 4 x <= 9\nGeneral\n x\nEnd\n")
    problem = Problem.read(program)
    assert problem.solve().x.tolist() == [Fraction(1, 2), 2]
    problem.set_bounds(0, [0.25, None])
    assert problem.solve().objective == Fraction(25, 4)
    with pytest.raises(OSError, match="absent"):
        Problem.read(tmp_path / "absent.lp")


def test_the_bundled_plugins_are_found():
    term = lowdim.Plugin("lenstra_kannan", {"type": "range", "upper": 15})
    assert knapsack(g=term).solve().objective == 19
    with pytest.raises(lowdim.Error, match="no plugin named `absent`") as refusal:
        knapsack(g=lowdim.Plugin("absent"))
    assert refusal.value.kind == "plugin"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"W": [[4, 7.5, 2, 9]]}, "W[0][1] is 7.5"),
        ({"W": [4, THIRD, 2, 9]}, "W[1] is 1/3"),
        ({"W": [4, 7, np.nan, 9]}, "W[2] is nan"),
        ({"W": [4, 7, 2, 9j]}, "W[0] is"),
        ({"W": [[1, 2], [3]]}, "W has rows of different lengths"),
        ({"W": np.ones((1, 1, 4))}, "W has 3 dimensions"),
        ({"c": [1, 2]}, "c has the shape (2,)"),
        ({"c": [1, np.nan, 1, 1]}, "c[1]"),
        ({"c": [1, None, 1, 1]}, "c[1] is None"),
        ({"c": np.ma.masked_equal(PROFITS, 3)}, "c has masked entries"),
        ({"lower": np.inf}, "lower[0] is inf"),
        ({"upper": [1, 1, 1, np.nan]}, "upper[3] is nan"),
        ({"g": Range(upper=[1, 2])}, "g[0].upper: it has 2 entries"),
        ({"g": [Range(), L1(np.nan)]}, "g[1].target is nan"),
        ({"g": L1(weights=-1)}, "weights[0] is -1"),
        ({"groups": [Group([0]), Group([1, 0])]}, "groups[1].columns[1] is 0"),
        ({"groups": [Group([4])]}, "groups[0].columns[0] is 4"),
        ({"groups": [Group([1, 1])]}, "groups[0].columns lists a column twice"),
        ({"groups": Groups([0, 1, 2, 0], [1, 1])}, "labels[2] is 2"),
        ({"start": [0.5] * 4}, "start[0] is 0.5"),
        ({"sense": "up"}, "sense is 'up'"),
        ({"time_limt": 1}, "the nearest is `time_limit`"),
        ({"time_limit": np.nan}, "time_limit is nan"),
    ],
)
def test_bad_input_is_named(change, words):
    with pytest.raises(ValueError) as refusal:
        knapsack(**change)
    assert words in str(refusal.value)


def python_steps(n):
    """The lines of Python that run while each interface passes and solves a model of n columns."""
    ones, steps = np.ones(n), []

    def trace(frame, _event, _argument):
        steps.append(None)
        return None if "shielded" in frame.f_code.co_name else trace

    sys.settrace(trace)
    try:
        Problem(ones, ones, -ones, ones, Range(1), groups=Groups(np.zeros(n), 1), start=ones)
        assert lowdim.solve(ones, ones, 0, ones).x.size == n
        assert (
            lowdim.milp(ones, integrality=1, constraints=(sparse.csr_array([ones]), 1, 1)).fun == 1
        )
    finally:
        sys.settrace(None)
    return len(steps)


def test_arrays_pass_with_no_python_loop():
    python_steps(10)
    assert python_steps(20_000) < python_steps(10) + 1000

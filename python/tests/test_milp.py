"""`lowdim.milp` beside SciPy's, on what SciPy's own tests leave open."""

import pickle

import numpy as np
import pytest
from scipy import optimize, sparse

import lowdim


@pytest.mark.parametrize("seed", range(60))
def test_random_programs_agree_with_scipy(seed):
    rng = np.random.default_rng(seed)
    A, lower = rng.integers(-4, 10, (2, 6)) / 10, rng.integers(0, 3, 6)
    form = [np.array, sparse.csr_array, sparse.coo_matrix][seed % 3]
    arguments = {
        "c": rng.integers(-9, 5, 6) / 4,
        "integrality": rng.integers(0, 4, 6),
        "bounds": optimize.Bounds(lower, lower + rng.integers(0, 5, 6)),
        "constraints": [optimize.LinearConstraint(form(A[:1]), 1, 3), (form(A[1:]), -np.inf, 3)],
    }
    ours = lowdim.milp(**arguments)
    theirs = optimize.milp(**arguments, options={"mip_rel_gap": 0, "presolve": False})
    assert ours.keys() == theirs.keys() and ours.status == theirs.status
    if theirs.success:
        assert ours.fun == pytest.approx(theirs.fun, abs=1e-5)
        assert ours.fun == pytest.approx(arguments["c"] @ ours.x)


def test_the_fields_of_each_status():
    found = lowdim.milp([1, 2], integrality=1, constraints=([2, 3], 7, np.inf))
    assert (found.status, found.success, found["fun"], found.x @ [1, 2]) == (0, True, 4, 4)
    assert (found.mip_dual_bound, found.mip_gap, type(found.mip_node_count)) == (4, 0, int)
    assert pickle.loads(pickle.dumps(found)).fun == 4
    W = np.random.default_rng(1).integers(0, 100, (12, 110))
    split = {"integrality": 1, "bounds": (0, 1), "constraints": (W, *[W.sum(axis=1) // 2] * 2)}
    for status, words, result in [
        (
            1,
            "Time limit reached.",
            lowdim.milp(np.zeros(110), **split, options={"time_limit": 0.05}),
        ),
        (2, "The problem is infeasible.", lowdim.milp(1, bounds=(1, -1))),
        (3, "The problem is unbounded.", lowdim.milp(-1)),
    ]:
        assert result.status == status and result.message.startswith(words) and not result.success
        assert result.fun is result.x is result.mip_dual_bound is result.mip_gap is None


def test_options(capsys):
    options = {"disp": True, "presolve": False, "threads": 2, "node_limit": 5, "mip_rel_gap": 0.1}
    with pytest.warns(lowdim.LowdimWarning, match="{'node_limit'}") as caught:
        assert lowdim.milp(1, options=options).success
    assert caught[0].filename == __file__ and len(options) == 5
    assert "optimal" in capsys.readouterr().out


def test_a_float_is_read_as_the_number_it_stands_for():
    for entry, side, count in [(1 / 3, 1, 3), (0.1, 0.1 + 0.2, 3)]:
        with pytest.warns(lowdim.LowdimWarning):
            result = lowdim.milp(1, integrality=1, constraints=([entry], side, side))
        assert result.x == count
    options = {"exact_digits": True}
    assert lowdim.milp(1, integrality=1, constraints=([1 / 3], 1, 1), options=options).status == 2


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"bounds": (np.nan, 1)}, r"bounds\.lb\[0\] is nan"),
        ({"constraints": ([np.nan], 0, 1)}, r"constraints\[0\]\.A"),
        ({"constraints": [([1], 0, 1), ([1], 0, np.nan)]}, r"constraints\[1\]\.ub\[0\] is nan"),
        ({"integrality": 0.5}, "integrality"),
    ],
)
def test_bad_input_is_named(arguments, words):
    with pytest.raises(ValueError, match=words):
        lowdim.milp(1, **arguments)

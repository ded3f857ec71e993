"""PuLP's tests of a solver, from the installed package, and what they leave open."""

import numpy as np
import pulp
import pytest
from pulp.tests import test_pulp as suite

import lowdim
from lowdim.pulp import LOWDIM

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


class TestAsAnySolver(suite.BaseSolverTest.PuLPTest):
    solveInst = LOWDIM


def test_special_ordered_sets_and_slacks():
    problem = pulp.LpProblem("sets", pulp.LpMaximize)
    x = [problem.add_variable(f"x{j}", 0, 2) for j in range(4)]
    problem += 5 * x[0] + x[1] + 4 * x[2] + 3 * x[3] + 1
    problem += pulp.lpSum(x) <= 7, "total"
    for sets, best, slack in [(problem.sos2, 15, 3), (problem.sos1, 11, 5)]:
        sets["order"] = {variable: j for j, variable in enumerate(x)}
        assert problem.solve(LOWDIM(msg=False)) == pulp.LpStatusOptimal
        assert problem.objective.value() == best
        assert problem.get_constraint_by_name("total").slack == slack


def test_a_point_at_the_time_limit_is_not_called_optimal():
    problem = pulp.LpProblem("split")
    x = [problem.add_variable(f"x{j}", cat="Binary") for j in range(110)]
    misses = [problem.add_variable(f"miss{i}", 0) for i in range(12)]
    problem += pulp.lpSum(misses)
    for row, miss in zip(np.random.default_rng(1).integers(0, 100, (12, 110)).tolist(), misses):
        problem += pulp.lpDot(row, x) + miss == sum(row) // 2
    assert problem.solve(LOWDIM(False, 0.5, warmStart=True).copy()) == pulp.LpStatusNotSolved
    assert problem.sol_status == pulp.LpSolutionIntegerFeasible and problem.valid(1e-9)


def test_options_are_checked():
    problem = pulp.LpProblem("empty")
    with pytest.warns(lowdim.LowdimWarning, match="gapAbs"):
        assert problem.solve(LOWDIM(False, gapRel=0.1, gapAbs=1)) == pulp.LpStatusOptimal
    with pytest.raises(pulp.PulpSolverError, match="threads"):
        problem.solve(LOWDIM(threads=0))

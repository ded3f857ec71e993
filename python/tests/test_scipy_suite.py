"""SciPy's tests of `milp`, from the installed package, with `lowdim.milp` in its place."""

import pytest
import scipy.optimize
from scipy.optimize.tests import test_milp as suite

import lowdim

LEFT_OUT = {
    "test_result": "it wants HiGHS named in the message; test_milp.py checks the other fields",
    "test_milp_timeout_16545": "it has 100 rows, counts nodes, and wants HiGHS named too",
    "test_mip_rel_gap_passdown": "it wants gaps that shrink, and each of lowdim's is 0 already",
}

for name, test in vars(suite).items():
    if name.startswith("test_"):
        skip = pytest.mark.skipif(name in LEFT_OUT, reason=LEFT_OUT.get(name, ""))
        globals()[name] = skip(test)
del test


@pytest.fixture(autouse=True)
def in_place_of_scipy(monkeypatch):
    monkeypatch.setattr(suite, "milp", lowdim.milp)
    monkeypatch.setattr(scipy.optimize, "milp", lowdim.milp)

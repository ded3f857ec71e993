"""One model through every solver, and the check of their answers against each other."""

import json
import multiprocessing
import subprocess
import time
from collections.abc import Callable, Collection
from dataclasses import dataclass
from fractions import Fraction
from multiprocessing.pool import Pool
from pathlib import Path
from typing import Any, TypeVar

from model import Model, Number, Unsupported, is_json, read_json
from program import restate
from solvers import PEERS, Run, read_with_highs

T = TypeVar("T")

LOWDIM = "lowdim"
SOLVERS = [LOWDIM, *PEERS]
# The seconds that a solver may take beyond its limit, to load the model and to stop.
GRACE = 15


@dataclass
class Result:
    name: str
    runs: dict[str, Run]
    objective: Number | None = None

    def seconds(self, solver: str) -> float | None:
        """The time to a proof that stood the check."""
        run = self.runs[solver]
        return run.seconds if run.is_proof else None

    def best_peer(self) -> float | None:
        return min((s for s in map(self.seconds, PEERS) if s is not None), default=None)


class Contest:
    def __init__(self, lowdim: Path) -> None:
        self.lowdim = lowdim
        self.workers: dict[str, Pool] = {}

    def close(self) -> None:
        for worker in self.workers.values():
            worker.terminate()

    def call(self, peer: str, limit: float, function: Callable[..., T], *arguments: Any) -> T:
        """Calls `function` in the peer's own process, which is replaced if it hangs or dies."""
        if peer not in self.workers:
            self.workers[peer] = multiprocessing.get_context("spawn").Pool(1)
        try:
            return self.workers[peer].apply_async(function, arguments).get(limit + GRACE)
        except multiprocessing.TimeoutError:
            self.workers.pop(peer).terminate()
            raise

    def run(
        self, name: str, path: Path, limit: float, solvers: Collection[str], is_race: bool = False
    ) -> Result:
        """In a race the peers are stopped once they have lost to lowdim."""
        result = Result(name, {solver: Run("skipped") for solver in SOLVERS})
        if LOWDIM in solvers:
            result.runs[LOWDIM] = self.run_lowdim(path, limit)
        if result.runs[LOWDIM].status == "refused":
            return result
        try:
            model = self.read(path, limit)
            program = restate(model)
        except (Unsupported, multiprocessing.TimeoutError):
            result.runs |= {peer: Run("unsupported") for peer in PEERS}
            return result
        if is_race:
            limit = result.seconds(LOWDIM) or limit
        for peer in (peer for peer in PEERS if peer in solvers):
            try:
                result.runs[peer] = self.call(peer, limit, PEERS[peer], program, limit)
            except (Unsupported, OverflowError, TypeError):
                result.runs[peer] = Run("unsupported")
            except multiprocessing.TimeoutError:
                result.runs[peer] = Run("limit")
        cross_check(model, result)
        return result

    def read(self, path: Path, limit: float) -> Model:
        if is_json(path):
            return read_json(path)
        return self.call("HiGHS", limit, read_with_highs, path)

    def run_lowdim(self, path: Path, limit: float) -> Run:
        """The whole process is timed: starting, reading the file and printing included."""
        options = ["--json", "--threads", "1", "--time-limit", str(limit)]
        command = [str(self.lowdim), "solve", str(path.resolve()), *options]
        start = time.perf_counter()
        done = subprocess.run(command, capture_output=True, check=False)
        seconds = time.perf_counter() - start
        if not done.stdout:
            return Run("refused" if done.returncode == 2 else "failed")
        answer = json.loads(done.stdout, parse_float=Fraction)
        status = answer["status"]
        return Run("limit" if status.endswith("limit") else status, seconds, answer["x"])


def cross_check(model: Model, result: Result) -> None:
    """Evaluates every solver's point, and marks as wrong each proof that one of them refutes."""
    values = {
        solver: None if run.point is None else model.value(run.point)
        for solver, run in result.runs.items()
    }
    best = min((value for value in values.values() if value is not None), default=None)
    for solver, run in result.runs.items():
        value = values[solver]
        if run.status == "infeasible":
            is_refuted = best is not None
        elif run.status == "optimal" and best is not None and value is not None:
            is_refuted = value - best > model.tolerance * max(1, best, -best)
        else:
            is_refuted = run.status == "optimal"
        if is_refuted:
            run.status = "wrong"
        run.point = None
    # No point can settle this, so a person must.
    if {"unbounded", "optimal"} <= {run.status for run in result.runs.values()}:
        for run in result.runs.values():
            run.status = "disputed" if run.is_proof else run.status
    if best is not None and any(run.status == "optimal" for run in result.runs.values()):
        result.objective = model.sign * best

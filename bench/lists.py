"""What a list of the best points costs: against one solve, and against SCIP and CP-SAT.

Usage: bench/lists.py LOWDIM [--limit SECONDS] [--seed N]. With a limit of 0 the peers are left out.

SCIP gives the list as its users do: it solves, cuts the point off, and solves again. Its values
must agree with lowdim's as far as it gets. CP-SAT is told the last value of the list for free,
and then only enumerates the points that beat it.
"""

import argparse
import json
import subprocess
import time
from dataclasses import dataclass, field
from importlib import import_module
from random import Random
from typing import Any

COUNT = 1000


@dataclass
class Model:
    """Maximise the profit of binaries, with each row's sum in its range."""

    profits: list[int]
    rows: list[tuple[int, list[int], int]]
    groups: list[tuple[int, list[int], int]] = field(default_factory=list)

    def text(self) -> str:
        lower, rows, upper = zip(*self.rows)
        groups = [{"columns": members, "lower": a, "upper": b} for a, members, b in self.groups]
        g = [{"type": "range", "lower": lower, "upper": upper}]
        return json.dumps(
            {"sense": "max", "W": rows, "c": self.profits, "upper": 1, "groups": groups, "g": g}
        )

    def sums(self, x: list[Any]) -> list[tuple[int, Any, int]]:
        rows = [(a, sum(w * v for w, v in zip(row, x)), b) for a, row, b in self.rows]
        return rows + [(a, sum(x[j] for j in members), b) for a, members, b in self.groups]

    def profit(self, x: list[Any]) -> Any:
        return sum(p * v for p, v in zip(self.profits, x))


def packing(rng: Random, m: int, delta: int) -> Model:
    """1,000 items whose profits follow their weights loosely, and room for half of them."""
    rows = [[rng.randint(1, delta) for _ in range(1000)] for _ in range(m)]
    profits = [sum(column) // m + rng.randint(0, delta // 2) for column in zip(*rows)]
    return Model(profits, [(0, row, sum(row) // 2) for row in rows])


def line_up(rng: Random) -> Model:
    """Nine of 400 players under a salary cap, with a quota for each position."""
    salaries = [rng.randint(30, 95) * 100 for _ in range(400)]
    points = [salary // 4 + rng.randint(-400, 400) for salary in salaries]
    quotas = [(1, range(40), 1), (2, range(40, 150), 3), (3, range(150, 310), 4)]
    quotas += [(1, range(310, 370), 2), (1, range(370, 400), 1)]
    groups = [(least, list(players), most) for least, players, most in quotas]
    return Model(points, [(0, salaries, 50_000), (9, [1] * 400, 9)], groups)


def lowdim(command: str, model: Model, *flags: str) -> Any:
    """The fastest of five runs."""
    words = [command, "solve", "-", "--json", "--threads", "1", *flags]
    runs = (subprocess.check_output(words, input=model.text(), text=True) for _ in range(5))
    return min(map(json.loads, runs), key=lambda result: float(result["seconds"]))


def scip(model: Model, values: list[int], limit: float) -> tuple[int, float]:
    """The number of points found by cutting each one off, and the seconds in the solver."""
    solver = import_module("pyscipopt").Model()
    solver.hideOutput()
    x = [solver.addVar(vtype="B", obj=-profit) for profit in model.profits]
    for lower, total, upper in model.sums(x):
        solver.addCons(lower <= (total <= upper))
    seconds = 0.0
    for found, value in enumerate(values):
        solver.setParam("limits/time", max(limit - seconds, 0))
        start = time.perf_counter()
        solver.optimize()
        seconds += time.perf_counter() - start
        if solver.getStatus() != "optimal":
            return found, seconds
        point = [round(solver.getVal(v)) for v in x]
        assert model.profit(point) == value, f"SCIP has another value for point {found}"
        solver.freeTransform()
        solver.addCons(sum(1 - v if at else v for v, at in zip(x, point)) >= 1)
    return len(values), seconds


def cp_sat(model: Model, values: list[int], limit: float) -> tuple[int, float]:
    """The number of points found above the last value, and the seconds in the solver."""
    cp_model = import_module("ortools.sat.python.cp_model")
    program, solver = cp_model.CpModel(), cp_model.CpSolver()
    x = [program.new_bool_var("") for _ in model.profits]
    for lower, total, upper in model.sums(x):
        program.add_linear_constraint(total, lower, upper)
    program.add(model.profit(x) > values[-1])
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = limit
    solver.parameters.enumerate_all_solutions = True
    found: list[None] = []
    methods = {"on_solution_callback": lambda _: found.append(None)}
    counter = type("Counter", (cp_model.CpSolverSolutionCallback,), methods)()
    start = time.perf_counter()
    if solver.solve(program, counter) == cp_model.OPTIMAL:
        assert len(found) == sum(value > values[-1] for value in values), "CP-SAT counts otherwise"
        return len(values), time.perf_counter() - start
    return len(found), time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lowdim")
    parser.add_argument("--limit", type=float, default=10)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    rng = Random(arguments.seed)
    models = {
        "knapsack": packing(rng, 1, 1000),
        "three rows": packing(rng, 3, 100),
        "line-up": line_up(rng),
    }
    for name, model in models.items():
        one = lowdim(arguments.lowdim, model)["seconds"]
        result = lowdim(arguments.lowdim, model, "--solutions", str(COUNT))
        values = [int(point["objective"]) for point in result["solutions"]]
        assert result["complete"] and len(values) == COUNT
        many = result["seconds"]
        print(f"{name}: one point {1e3 * one:.2f} ms, {COUNT} points {1e3 * many:.1f} ms")
        for peer in (scip, cp_sat) if arguments.limit else ():
            found, seconds = peer(model, values, arguments.limit)
            ratio = f"{'' if found == COUNT else 'over '}{seconds / many:.0f} times as long"
            print(f"    {peer.__name__}: {found} points in {seconds:.1f} s, {ratio}")


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Checks that files which modelling tools print from doubles give their author's optimum.

Each model has decimals and simple fractions, computed in doubles, and a row that is tight at its
optimum. A file must give that optimum, or else a warning that names a row.

Usage: printed.py LOWDIM [MODELS]. Needs glpsol, and the packages of .ci/requirements.txt.
"""

import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from importlib import import_module
from itertools import product
from math import inf, lcm
from pathlib import Path
from random import Random

# These build expressions by overloading, which their type stubs do not describe.
highspy, pulp, pyomo, scip = map(
    import_module, ("highspy", "pulp", "pyomo.environ", "pyscipopt")
)

UPPER = 3
LEAST_SHARE = 0.98


@dataclass
class Number:
    meant: Fraction
    double: float


@dataclass
class Row:
    entries: list[Number]
    lower: Number | None
    upper: Number | None

    def sides(self) -> tuple[float, float]:
        lower, upper = self.lower, self.upper
        return lower.double if lower else -inf, upper.double if upper else inf


@dataclass
class Model:
    """A maximisation over whole numbers from 0 to UPPER."""

    costs: list[Number]
    rows: list[Row]


def numbers(rng: Random, count: int) -> list[Number]:
    """Numbers of one kind, each as its author means it and as a program computes it."""
    parts = rng.choice([3, 6, 7, 9, 12, 60])
    kind = rng.randrange(7)

    def one() -> Number:
        k, cents = rng.randint(1, 12), rng.randint(100, 9999)
        price = cents + rng.randint(1, 300)
        return [
            Number(Fraction(k, 10), k * 0.1),
            Number(Fraction(cents, 100), cents * 0.01),
            Number(Fraction(cents * 119, 10000), cents / 100 * 1.19),
            Number(Fraction(price - cents, 100), price / 100 - cents / 100),
            Number(Fraction(k, parts), k / parts),
            Number(Fraction(cents, 100 * parts), cents / 100 / parts),
            Number(Fraction(k, 2 + cents % 11), k * (1 / (2 + cents % 11))),
        ][kind]

    return [one() for _ in range(count)]


def activity(entries: list[Number], point: list[int]) -> Number:
    double = 0.0
    for entry, value in zip(entries, point):
        double += entry.double * value
    return Number(Fraction(sum(a.meant * x for a, x in zip(entries, point))), double)


def random_row(rng: Random, point: list[int]) -> Row:
    entries = numbers(rng, len(point))
    for entry in entries:
        if rng.random() < 0.15:
            entry.meant, entry.double = -entry.meant, -entry.double
    side = activity(entries, point)
    other = activity(entries, [rng.randint(0, UPPER) for _ in point])
    band = sorted([side, other], key=lambda end: (end.meant, end.double))
    sides = [(None, side), (None, side), (side, None), (side, side), (band[0], band[1])]
    return Row(entries, *rng.choice(sides))


def tight_optimum(model: Model) -> Fraction | None:
    """The author's optimum, if a row is tight there."""
    points = list(product(range(UPPER + 1), repeat=len(model.costs)))
    for row in model.rows:
        scale = lcm(*(entry.meant.denominator for entry in row.entries))
        whole = [int(entry.meant * scale) for entry in row.entries]
        lower = int(row.lower.meant * scale) if row.lower else -inf
        upper = int(row.upper.meant * scale) if row.upper else inf
        points = [
            x for x in points if lower <= sum(a * v for a, v in zip(whole, x)) <= upper
        ]
    best = list(
        max(points, key=lambda x: sum(c.double * v for c, v in zip(model.costs, x)))
    )
    is_tight = any(
        end and end.meant == activity(row.entries, best).meant
        for row in model.rows
        for end in (row.lower, row.upper)
    )
    return activity(model.costs, best).meant if is_tight else None


def random_model(rng: Random) -> tuple[Model, Fraction]:
    while True:
        point = [rng.randint(0, UPPER) for _ in range(rng.randint(3, 4))]
        rows = [random_row(rng, point) for _ in range(rng.randint(1, 2))]
        model = Model(numbers(rng, len(point)), rows)
        if (optimum := tight_optimum(model)) is not None:
            return model, optimum


def from_pulp(model: Model, folder: Path) -> Iterator[Path]:
    problem = pulp.LpProblem("model", pulp.LpMaximize)
    x = [pulp.LpVariable(f"x{j}", 0, UPPER, "Integer") for j in range(len(model.costs))]
    problem += pulp.lpSum(c.double * v for c, v in zip(model.costs, x))
    for row in model.rows:
        total = pulp.lpSum(a.double * v for a, v in zip(row.entries, x))
        if row.lower and row.lower is row.upper:
            problem += total == row.lower.double
            continue
        if row.lower:
            problem += total >= row.lower.double
        if row.upper:
            problem += total <= row.upper.double
    problem.writeLP(str(folder / "pulp.lp"))
    problem.writeMPS(str(folder / "pulp.mps"))
    yield from (folder / "pulp.lp", folder / "pulp.mps")


def from_pyomo(model: Model, folder: Path) -> Iterator[Path]:
    built = pyomo.ConcreteModel()
    built.x = pyomo.Var(
        range(len(model.costs)), domain=pyomo.Integers, bounds=(0, UPPER)
    )
    value = sum(c.double * built.x[j] for j, c in enumerate(model.costs))
    built.value = pyomo.Objective(expr=value, sense=pyomo.maximize)
    built.rows = pyomo.ConstraintList()
    for row in model.rows:
        total = sum(a.double * built.x[j] for j, a in enumerate(row.entries))
        lower, upper = row.sides()
        built.rows.add((total, lower) if lower == upper else (lower, total, upper))
    for path in (folder / "pyomo.lp", folder / "pyomo.mps"):
        built.write(str(path))
        yield path


def from_scip(model: Model, folder: Path) -> Iterator[Path]:
    built = scip.Model()
    built.hideOutput()
    x = [built.addVar(vtype="I", ub=UPPER, obj=cost.double) for cost in model.costs]
    built.setMaximize()
    for row in model.rows:
        total = scip.quicksum(a.double * v for a, v in zip(row.entries, x))
        lower, upper = (end.double if end else None for end in (row.lower, row.upper))
        built.addCons(scip.ExprCons(total, lower, upper))
    for path in (folder / "scip.lp", folder / "scip.mps"):
        built.writeProblem(str(path), verbose=False)
        yield path


def from_highs_and_glpk(model: Model, folder: Path) -> Iterator[Path]:
    """These minimise the negated costs, since GLPK's MPS has no sense."""
    built = highspy.Highs()
    built.silent()
    columns = list(range(len(model.costs)))
    for column, cost in enumerate(model.costs):
        built.addCol(-cost.double, 0, UPPER, 0, [], [])
        built.changeColIntegrality(column, highspy.HighsVarType.kInteger)
    for row in model.rows:
        built.addRow(
            *row.sides(), len(columns), columns, [a.double for a in row.entries]
        )
    paths = [folder / name for name in ("highs.lp", "highs.mps", "glpk.lp", "glpk.mps")]
    for path in paths[:2]:
        built.writeModel(str(path))
    flags = [
        "--freemps",
        paths[1],
        "--check",
        "--wlp",
        paths[2],
        "--wfreemps",
        paths[3],
    ]
    subprocess.run(["glpsol", *map(str, flags)], check=True, capture_output=True)
    yield from paths


def outcome(lowdim: str, path: Path, optimum: Fraction) -> str:
    command = [lowdim, "solve", str(path), "--json", "--time-limit", "20"]
    done = subprocess.run(command, check=False, capture_output=True, text=True)
    result = json.loads(done.stdout or "{}")
    if result.get("status") == "optimal":
        sign = -1 if path.stem in ("highs", "glpk") else 1
        # A cost that keeps its printed digits moves the value, and not the point.
        if abs(sign * Fraction(result["objective"]) - optimum) <= 1e-8 * (1 + optimum):
            return "right"
    if re.search(r"warning: .*row \d+ .* has long numbers", done.stderr):
        return "warned"
    print(f"expected {optimum}:", done.stdout, done.stderr, path.read_text())
    return "wrong"


def main(lowdim: str, models: str = "300") -> int:
    counts: dict[str, Counter[str]] = {}
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(int(models)):
            model, optimum = random_model(Random(seed))
            for writer in (from_pulp, from_pyomo, from_scip, from_highs_and_glpk):
                for path in writer(model, Path(folder)):
                    found = outcome(lowdim, path, optimum)
                    counts.setdefault(path.name, Counter())[found] += 1
    counts["all"] = total = sum(counts.values(), Counter[str]())
    for name, count in counts.items():
        figures = (f"{count[word]} {word}" for word in ("right", "warned", "wrong"))
        print(f"{name:10}", ", ".join(figures))
    return int(total["wrong"] > 0 or total["right"] < LEAST_SHARE * total.total())


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

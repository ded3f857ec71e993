#!/usr/bin/env python3
"""Checks that files which HiGHS and GLPK write give lowdim the optimum that they find.

Usage: peers.py LOWDIM [MODELS]. Needs glpsol and the Python package highspy.
"""

import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from random import Random

import highspy

INFINITY = highspy.kHighsInf
# The optimum, or None for an infeasible model.
Optimum = float | None


def random_model(rng: Random) -> highspy.Highs:
    """A bounded model with every kind of row and bound."""
    model = highspy.Highs()  # type: ignore[no-untyped-call]
    model.silent()
    model.setOptionValue("mip_rel_gap", 0.0)
    model.setOptionValue("presolve", "off")
    count = rng.randint(2, 7)
    point = [rng.randint(-2, 3) for _ in range(count)]
    for column, value in enumerate(point):
        lower, upper = value - rng.randint(0, 3), value + rng.randint(0, 3)
        ends = [
            (lower, upper),
            (0, 1),
            (0, INFINITY),
            (-INFINITY, upper),
            (-INFINITY, INFINITY),
        ]
        bounds = rng.choice(ends + [(lower, INFINITY)])
        point[column] = int(min(max(value, bounds[0]), bounds[1]))
        model.addCol(rng.randint(-90, 90) / 10, *bounds, 0, [], [])
        if INFINITY in map(abs, bounds):
            model.addRow(-9, 9, 1, [column], [1.5])
        if column == 0 or rng.random() < 0.7:
            model.changeColIntegrality(column, highspy.HighsVarType.kInteger)
    for _ in range(rng.randint(1, 3)):
        row = [
            rng.choice([-1, 1]) * rng.randint(1, 20) / rng.choice([1, 1, 4, 10])
            for _ in point
        ]
        side = round(
            sum(a * x for a, x in zip(row, point)) + rng.choice([0, 0, 0, 0.5]), 2
        )
        sides = [
            (side, side),
            (-INFINITY, side),
            (side, INFINITY),
            (side - 2, side + 1.25),
        ]
        model.addRow(*rng.choice(sides), count, list(range(count)), row)
    model.changeObjectiveOffset(rng.choice([0, 2.5, -7]))
    return model


def from_highs(model: highspy.Highs, folder: Path) -> Iterator[tuple[Path, Optimum]]:
    model.run()
    status = model.getModelStatus()
    assert status in (
        highspy.HighsModelStatus.kOptimal,
        highspy.HighsModelStatus.kInfeasible,
    )
    is_optimal = status == highspy.HighsModelStatus.kOptimal
    for path in (folder / "highs.mps", folder / "highs.lp"):
        model.writeModel(str(path))
        yield path, model.getObjectiveValue() if is_optimal else None


def from_glpk(source: Path, folder: Path) -> Iterator[tuple[Path, Optimum]]:
    """GLPK writes each of its formats, and solves what it wrote."""
    for write, read in (
        ("--wmps", "--mps"),
        ("--wfreemps", "--freemps"),
        ("--wlp", "--lp"),
    ):
        path, answer = folder / f"glpk.{read[2:]}", folder / "answer"
        for flags in (
            ["--freemps", source, "--check", write, path],
            [read, path, "-w", answer],
        ):
            subprocess.run(
                ["glpsol", *map(str, flags)], check=True, capture_output=True
            )
        lines = answer.read_text().splitlines()
        *_, status, value = next(
            line for line in lines if line.startswith("s mip")
        ).split()
        # GLPK leaves the constant in a comment of its LP file, and does not read it back.
        comment = re.search(r"constant term = (\S+)", path.read_text())
        constant = float(comment[1]) if comment else 0
        yield path, float(value) + constant if status == "o" else None


def cases(seed: int, folder: Path) -> Iterator[tuple[Path, Optimum]]:
    model = random_model(Random(seed))
    yield from from_highs(model, folder)
    yield from from_glpk(folder / "highs.mps", folder)
    model.changeObjectiveSense(highspy.ObjSense.kMaximize)
    yield from from_highs(model, folder)


def agrees(output: str, expected: Optimum) -> bool:
    result = json.loads(output or "{}")
    if expected is None:
        return bool(result.get("status") == "infeasible")
    if result.get("status") != "optimal":
        return False
    return abs(float(Fraction(result["objective"])) - expected) <= 1e-5 * max(
        1, abs(expected)
    )


def main(lowdim: str, models: str = "100") -> int:
    files, failures = 0, 0
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(int(models)):
            for path, expected in cases(seed, Path(folder)):
                command = [lowdim, "solve", str(path), "--json", "--time-limit", "20"]
                done = subprocess.run(
                    command, check=False, capture_output=True, text=True
                )
                files += 1
                if not agrees(done.stdout, expected):
                    failures += 1
                    print(f"seed {seed}, {path.name}: expected {expected}")
                    print(done.stdout, done.stderr, path.read_text())
    print(f"{files - failures} of {files} files give the same optimum")
    return 1 if failures or not files else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

"""Search random few-row models for those on which lowdim is slow, and time the peers on them.

Exits with 1 if lowdim is wrong or fails.
"""

import argparse
import json
import subprocess
import sys
from collections import Counter
from contextlib import closing
from math import inf
from pathlib import Path

import report
from cliffs_models import random_model
from compare import FAULTS
from contest import LOWDIM, SOLVERS, Contest, Result


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="make cliffs", description=__doc__)
    add = parser.add_argument
    add("--models", type=int, default=500, help="how many models to try (default: 500)")
    add("--seed", type=int, default=1, help="the first model's seed (default: 1)")
    add("--slow", type=float, default=0.2, help="seconds that count as slow (default: 0.2)")
    add("--limit", type=float, default=2, help="seconds for each solver and model (default: 2)")
    add("--only", default="", metavar="TEXT", help="run the models with TEXT in their names")
    add("--lowdim", type=Path, required=True, help="the command (default: target/release/lowdim)")
    add("--output", type=Path, required=True, help="folder for results (default: target/bench)")
    arguments = parser.parse_args()
    if not arguments.lowdim.exists():
        parser.error(f"{arguments.lowdim} does not exist")
    if not 0 < arguments.slow <= arguments.limit < 1e6:
        parser.error("--slow must be positive, and --limit from there to below a million")
    return arguments


def own_seconds(result: Result) -> float:
    return result.seconds(LOWDIM) or inf


def is_loss(result: Result) -> bool:
    return (result.best_peer() or inf) < own_seconds(result)


def fit_of(lowdim: Path, model: Path) -> str:
    command = [str(lowdim), "analyze", str(model), "--json"]
    return str(json.loads(subprocess.check_output(command))["fit"])


def summary(tried: Counter[str], proved: Counter[str], slow: list[Result], threshold: float) -> str:
    """The losses come first, and then the rest, each with the slowest on top."""
    slow = sorted(slow, key=lambda r: (not is_loss(r), -own_seconds(r), r.best_peer() or inf))
    losses = list(filter(is_loss, slow))
    unsolved = sum(own_seconds(r) == inf and r.best_peer() is None for r in slow)
    kinds = Counter(" ".join(result.name.split()[:2]) for result in losses)
    by_kind = ", ".join(f"{kind} {count}" for kind, count in kinds.most_common())
    by_fit = ", ".join(f"{proved[fit]} of {count} {fit}" for fit, count in tried.most_common())
    lines = [
        f"Of {tried.total()} models, {len(slow)} took lowdim over {threshold} s.",
        f"A peer was faster on {len(losses)} of those, and no solver finished {unsolved}.",
        f"Proved, by the verdict of `analyze`: {by_fit}.",
        f"Losses by g and costs: {by_kind or 'none'}.",
        "",
        "| Model | " + " | ".join(SOLVERS) + " |",
        "|---" * (len(SOLVERS) + 1) + "|",
    ]
    for result in slow:
        outcomes = (report.outcome(result, solver) for solver in SOLVERS)
        lines.append(f"| {result.name} | {' | '.join(outcomes)} |")
    return "\n".join(lines) + "\n"


def main() -> int:
    arguments = parse_arguments()
    folder = arguments.output / "cliffs"
    folder.mkdir(parents=True, exist_ok=True)
    tried: Counter[str] = Counter()
    proved: Counter[str] = Counter()
    slow = []
    with closing(Contest(arguments.lowdim.resolve())) as contest:
        for seed in range(arguments.seed, arguments.seed + arguments.models):
            name, model = random_model(seed)
            if arguments.only not in name:
                continue
            path = folder / f"{seed}.json"
            path.write_text(json.dumps(model))
            result = contest.run(name, path, arguments.slow, [LOWDIM])
            if result.runs[LOWDIM].status == "limit" or arguments.slow < own_seconds(result) < inf:
                result = contest.run(name, path, arguments.limit, SOLVERS, is_race=True)
            fit = fit_of(arguments.lowdim.resolve(), path)
            tried[fit] += 1
            proved[fit] += own_seconds(result) < inf
            if own_seconds(result) <= arguments.slow:
                path.unlink()
                continue
            slow.append(result)
            outcomes = (f"{solver} {report.outcome(result, solver)}" for solver in SOLVERS)
            print(f"{name}: {', '.join(outcomes)}", file=sys.stderr)

    text = summary(tried, proved, slow, arguments.slow)
    (folder / "results.md").write_text(text, encoding="utf-8")
    print(f"{text}\nWritten to {folder.resolve()}: results.md, and each slow model as SEED.json")
    return int(any(result.runs[LOWDIM].status in (*FAULTS, "refused") for result in slow))


if __name__ == "__main__":
    sys.exit(main())

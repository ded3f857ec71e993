"""Compare lowdim with HiGHS, SCIP and CP-SAT. Exits with 1 if lowdim is wrong or fails."""

import argparse
import sys
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import report
from contest import LOWDIM, SOLVERS, Contest, Result
from generators import SWEPT, name_of, standard_set
from sweep import sweep

SUFFIXES = (".json", ".mps", ".lp")
FAULTS = ("wrong", "disputed", "failed")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    add = parser.add_argument
    add("paths", nargs="*", type=Path, help="model files or folders, in place of generated models")
    add("--limit", type=float, default=2, help="seconds for each solver and model (default: 2)")
    add("--seed", type=int, default=1, help="seed of the generated models (default: 1)")
    add("--only", default="", metavar="TEXT", help="run the models with TEXT in their names")
    add("--no-sweep", action="store_true", help="skip the sweep, which runs at half the limit")
    add("--lowdim", type=Path, required=True, help="the command (default: target/release/lowdim)")
    add("--output", type=Path, required=True, help="folder for results (default: target/bench)")
    arguments = parser.parse_args()
    for path in [arguments.lowdim, *arguments.paths]:
        if not path.exists():
            parser.error(f"{path} does not exist")
    if not 0 < arguments.limit < 1e6:
        parser.error("--limit must be a positive number of seconds, below a million")
    return arguments


def model_files(arguments: argparse.Namespace) -> Iterator[tuple[str, Path]]:
    for path in arguments.paths:
        files = sorted(path.rglob("*")) if path.is_dir() else [path]
        for file in files:
            if file == path or file.name.lower().removesuffix(".gz").endswith(SUFFIXES):
                yield file.name, file
    if not arguments.paths:
        folder = arguments.output / "models"
        folder.mkdir(exist_ok=True)
        for name, suffix, text in standard_set(arguments.seed):
            file = folder / f"{name.replace(' ', '-')}{suffix}"
            file.write_text(text)
            yield name, file


def shown(result: Result) -> Result:
    outcomes = (f"{solver} {report.outcome(result, solver)}" for solver in SOLVERS)
    print(f"{result.name}: {', '.join(outcomes)}", file=sys.stderr)
    return result


def main() -> int:
    arguments = parse_arguments()
    output, limit = arguments.output, arguments.limit
    output.mkdir(parents=True, exist_ok=True)
    with closing(Contest(arguments.lowdim.resolve())) as contest:
        files = (file for file in model_files(arguments) if arguments.only in file[0])
        results = [shown(contest.run(name, path, limit, SOLVERS)) for name, path in files]
        if not results:
            sys.exit("bench/run: there is no model to run")
        report.plot(results, limit, output / "solved.svg")
        sections = [report.machine(), report.comparison(results, limit)]
        sections.append("![Models solved against time](solved.svg)")
        is_swept = not (arguments.paths or arguments.no_sweep)
        for family in (f for f in SWEPT if is_swept and arguments.only in name_of(f)):
            runs = sweep(contest, family, arguments.seed, limit / 2, output / "swept.json")
            cells = {cell: shown(result) for cell, result in runs}
            sections.append(report.grid(name_of(family), cells, limit / 2))
            results += cells.values()

    text = "\n\n".join(sections) + "\n"
    (output / "results.md").write_text(text, encoding="utf-8")
    print(f"{text}\nWritten to {output.resolve()}: results.md and solved.svg")
    faults = [result for result in results if result.runs[LOWDIM].status in FAULTS]
    for result in faults:
        print(f"lowdim: {result.runs[LOWDIM].status} on {result.name}", file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())

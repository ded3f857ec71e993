"""Turn each search off in turn, and print what it was worth. Exits with 1 if an answer changes.

A search is judged on the models whose count of states it changes. The others ran alike, so their
times are noise. Times are processor seconds of the whole command, on one thread.
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from generators import standard_set

SUFFIXES = (".json", ".mps", ".lp")
PROVED = ("optimal", "infeasible", "unbounded")
# A run is repeated, up to three times, until it has taken this long.
STEADY_SECONDS = 0.02


@dataclass
class Run:
    answer: tuple[str, str] | None
    states: int
    seconds: float


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("paths", nargs="*", type=Path, help="model files or folders, beside the generated models")
    add("--lowdim", type=Path, required=True, help="the command")
    add("--limit", type=float, default=2, help="seconds for each run (default: 2)")
    add("--skip", type=float, default=1, help="skip models that need more seconds (default: 1)")
    add("--only", default="", metavar="TEXT", help="try the switches with TEXT in their names")
    return parser.parse_args()


def model_files(paths: list[Path], scratch: Path) -> Iterator[Path]:
    for name, suffix, text in standard_set(1):
        file = scratch / f"{name.replace(' ', '-')}{suffix}"
        file.write_text(text)
        yield file
    for path in paths:
        files = sorted(path.rglob("*")) if path.is_dir() else [path]
        yield from (file for file in files if file.name.removesuffix(".gz").endswith(SUFFIXES))


def switches(lowdim: Path) -> list[str]:
    """The command names them when it refuses an unknown one."""
    command = [str(lowdim), "solve", "-", "--option", "off=?"]
    refusal = subprocess.run(command, input="", capture_output=True, text=True, check=False)
    return refusal.stderr.split("these: ")[1].strip().split(", ")


def child_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def solve(lowdim: Path, file: Path, limit: float, flags: list[str], usual: int = -1) -> Run:
    """A run with the `usual` count of states is not judged, and so not repeated."""
    command = [str(lowdim), "solve", str(file), "--json", "--threads", "1", *flags]
    times: list[float] = []
    while len(times) < 3 and sum(times) < STEADY_SECONDS:
        before = child_seconds()
        done = subprocess.run([*command, f"--time-limit={limit}"], capture_output=True, check=False)
        times.append(child_seconds() - before)
        result = json.loads(done.stdout or "{}")
        if result.get("states") == usual:
            break
    is_proved = result.get("status") in PROVED
    answer = (result["status"], str(result.get("objective"))) if is_proved else None
    return Run(answer, result.get("states", 0), min(times))


def row(switch: str, pairs: list[tuple[str, Run, Run]]) -> str:
    ratios = sorted((off.seconds / on.seconds, name) for name, on, off in pairs)
    if not ratios:
        return f"| `{switch}` | 0 | | | | |"
    lost = sum(off.answer is None for _, _, off in pairs)
    mean = geometric_mean(ratio for ratio, _ in ratios)
    most, least = (f"{ratio:.2f} on {name}" for ratio, name in (ratios[-1], ratios[0]))
    return f"| `{switch}` | {len(pairs)} | {lost} | {mean:.2f} | {most} | {least} |"


def main() -> int:
    arguments = parse_arguments()
    lowdim, status = arguments.lowdim, 0
    with tempfile.TemporaryDirectory() as scratch:
        files = model_files(arguments.paths, Path(scratch))
        runs = ((file, solve(lowdim, file, arguments.skip, [])) for file in files)
        proved = [(file, run) for file, run in runs if run.answer]
        print(f"{len(proved)} models. Ratios are the time without a search over that with it.\n")
        print("| Switch | Models changed | No longer proved | Mean | Most | Least |")
        print("|---|---:|---:|---:|---|---|")
        for switch in (name for name in switches(lowdim) if arguments.only in name):
            pairs = []
            for file, on in proved:
                flags = ["--option", f"off={switch}"]
                off = solve(lowdim, file, arguments.limit, flags, on.states)
                if off.answer not in (None, on.answer):
                    print(f"{file}: {off.answer} without {switch}", file=sys.stderr)
                    status = 1
                if off.states != on.states:
                    pairs.append((file.stem, on, off))
            print(row(switch, pairs), flush=True)
    return status


if __name__ == "__main__":
    sys.exit(main())

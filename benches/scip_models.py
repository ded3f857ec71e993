"""Writes the models of `make bench-scip` as MPS: `scip_models.py FOLDER`.

`few_rows` gets models with a few linking rows, and `many_rows` ten that are for a general solver.
"""

import sys
from collections.abc import Callable, Iterator
from itertools import combinations, count, permutations, product
from pathlib import Path
from random import Random
from typing import Any

from pulp import LpProblem, lpDot, lpSum

# Each generator yields the objective to minimise, and then the rows.
Rows = Iterator[Any]
SERIAL = count()


def variables(
    p: LpProblem, n: int, kind: str = "Binary", upper: int | None = None
) -> list[Any]:
    """`n` more variables, none below 0."""
    return [p.add_variable(f"x{next(SERIAL):05}", 0, upper, kind) for _ in range(n)]


def grid(p: LpProblem, m: int, n: int, kind: str = "Binary") -> list[list[Any]]:
    return [variables(p, n, kind) for _ in range(m)]


def draw(rng: Random, n: int, low: int, high: int) -> list[int]:
    return rng.choices(range(low, high + 1), k=n)


def budget_rows(rng: Random, x: list[Any], m: int, share: float) -> Rows:
    """Profits that follow the use of m budgets, each of which allows `share` of all use."""
    rows = [draw(rng, len(x), 1, 100) for _ in range(m)]
    yield -lpDot([30 * sum(column) + rng.randrange(100) for column in zip(*rows)], x)
    yield from (lpDot(row, x) <= int(share * sum(row)) for row in rows)


def budgets(rng: Random, p: LpProblem) -> Rows:
    yield from budget_rows(rng, variables(p, 500), 3, 0.4)


def multiple_choice(rng: Random, p: LpProblem) -> Rows:
    x = variables(p, 2000)
    yield from budget_rows(rng, x, 2, 0.1)
    yield from (lpSum(x[k : k + 8]) == 1 for k in range(0, len(x), 8))


def prerequisites(rng: Random, p: LpProblem) -> Rows:
    x = variables(p, 1200)
    yield from budget_rows(rng, x, 2, 0.4)
    yield from (x[j] <= x[j - j % 4] for j in range(len(x)) if j % 4)


def least_orders(rng: Random, p: LpProblem) -> Rows:
    amounts, is_ordered = variables(p, 300, "Integer", 40), variables(p, 300)
    yield from budget_rows(rng, amounts, 2, 12)
    for amount, flag in zip(amounts, is_ordered):
        yield from (amount <= 40 * flag, amount >= rng.randint(10, 30) * flag)


def set_cover(rng: Random, p: LpProblem) -> Rows:
    x = variables(p, 1000)
    yield lpDot(draw(rng, len(x), 1, 100), x)
    yield from (lpSum(rng.sample(x, 30)) >= 1 for _ in range(120))


def set_packing(rng: Random, p: LpProblem) -> Rows:
    x = variables(p, 200)
    yield -lpDot(draw(rng, len(x), 1, 100), x)
    yield from (lpSum(rng.sample(x, 6)) <= 1 for _ in range(130))


def independent_set(rng: Random, p: LpProblem) -> Rows:
    x = variables(p, 120)
    yield -lpDot(draw(rng, len(x), 1, 20), x)
    yield from (a + b <= 1 for a, b in combinations(x, 2) if rng.random() < 0.06)


def max_cut(rng: Random, p: LpProblem) -> Rows:
    side, is_cut = variables(p, 40), variables(p, 110)
    yield -lpDot(draw(rng, len(is_cut), 1, 20), is_cut)
    for edge, (a, b) in zip(
        is_cut, rng.sample(list(combinations(side, 2)), len(is_cut))
    ):
        yield from (edge <= a + b, edge <= 2 - a - b)


def facility_location(rng: Random, p: LpProblem) -> Rows:
    is_open, shares, demand = (
        variables(p, 20),
        grid(p, 20, 50, "Continuous"),
        draw(rng, 50, 5, 35),
    )
    yield lpDot(draw(rng, 20, 300, 700), is_open) + lpSum(
        lpDot(draw(rng, 50, 10, 200), row) for row in shares
    )
    yield from (lpSum(column) == 1 for column in zip(*shares))
    yield from (
        lpDot(demand, row) <= rng.randint(200, 400) * y
        for row, y in zip(shares, is_open)
    )


def p_median(rng: Random, p: LpProblem) -> Rows:
    is_open, serves = variables(p, 25), grid(p, 25, 25)
    yield lpSum(lpDot(draw(rng, 25, 1, 100), row) for row in serves)
    yield lpSum(is_open) == 6
    yield from (lpSum(column) == 1 for column in zip(*serves))
    yield from (link <= y for row, y in zip(serves, is_open) for link in row)


def lot_sizing(rng: Random, p: LpProblem) -> Rows:
    setups, made, stock = (
        grid(p, 4, 8),
        grid(p, 4, 8, "Continuous"),
        grid(p, 4, 8, "Continuous"),
    )
    yield 200 * lpSum(setups) + lpSum(stock)
    for i, t in product(range(4), range(8)):
        yield (stock[i][t - 1] if t else 0) + made[i][t] - stock[i][t] == rng.randint(
            10, 70
        )
        yield made[i][t] <= 230 * setups[i][t]
    yield from (lpSum(column) <= 230 for column in zip(*made))


def network_design(rng: Random, p: LpProblem) -> Rows:
    arcs = rng.sample(list(permutations(range(16), 2)), 80)
    is_built, flows = variables(p, len(arcs)), variables(p, len(arcs), "Continuous")
    yield lpDot(draw(rng, len(arcs), 50, 200), is_built) + lpDot(
        draw(rng, len(arcs), 1, 5), flows
    )
    yield from (flow <= 60 * y for flow, y in zip(flows, is_built))
    for node in range(1, 16):
        yield lpDot([(b == node) - (a == node) for a, b in arcs], flows) == rng.randint(
            1, 9
        )


def travelling_salesman(rng: Random, p: LpProblem) -> Rows:
    n = 12
    towns = [complex(*draw(rng, 2, 0, 100)) for _ in range(n)]
    goes, order = grid(p, n, n), variables(p, n, "Continuous", n)
    yield lpSum(
        round(abs(towns[i] - towns[j])) * goes[i][j]
        for i, j in permutations(range(n), 2)
    )
    yield lpSum(goes[i][i] for i in range(n)) == 0
    yield from (lpSum(line) == 1 for line in [*goes, *zip(*goes)])
    yield from (
        order[i] - order[j] + n * goes[i][j] <= n - 1
        for i, j in permutations(range(1, n), 2)
    )


def job_shop(rng: Random, p: LpProblem) -> Rows:
    n, horizon = 5, 500
    starts, [end] = grid(p, n, n, "Continuous"), variables(p, 1, "Continuous")
    lengths = [draw(rng, n, 1, 20) for _ in range(n)]
    yield end
    for job, length in zip(starts, lengths):
        route = rng.sample(range(n), n)
        following = [*(job[k] for k in route[1:]), end]
        yield from (job[k] + length[k] <= later for k, later in zip(route, following))
    for (i, j), k in product(combinations(range(n), 2), range(n)):
        [is_first] = variables(p, 1)
        yield starts[i][k] + lengths[i][k] <= starts[j][k] + horizon * (1 - is_first)
        yield starts[j][k] + lengths[j][k] <= starts[i][k] + horizon * is_first


FOLDERS: dict[str, list[Callable[[Random, LpProblem], Rows]]] = {
    "few_rows": [budgets, multiple_choice, prerequisites, least_orders],
    "many_rows": [
        *(set_cover, set_packing, independent_set, max_cut, facility_location),
        *(p_median, lot_sizing, network_design, travelling_salesman, job_shop),
    ],
}

if __name__ == "__main__":
    for name, generators in FOLDERS.items():
        folder = Path(sys.argv[1], name)
        folder.mkdir(parents=True, exist_ok=True)
        for generator in generators:
            problem = LpProblem(generator.__name__)
            for row in generator(Random(generator.__name__), problem):
                problem += row
            problem.writeMPS(folder / f"{generator.__name__}.mps")

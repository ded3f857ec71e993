"""Seeded models in lowdim's JSON form, each after a use that few-row programs have."""

import json
from collections.abc import Iterator
from functools import partial
from itertools import accumulate
from random import Random
from typing import Any, TypeVar

from block_models import PROGRAMS

Json = dict[str, Any]
T = TypeVar("T")


def draw(rng: Random, count: int, low: int, high: int) -> list[int]:
    return rng.choices(range(low, high + 1), k=count)


def totals(rows: list[list[int]], x: list[int]) -> list[int]:
    return [sum(map(int.__mul__, row, x)) for row in rows]


def market_values(rng: Random, rows: list[list[int]]) -> list[int]:
    """Each column's worth at one price for each row, give or take a little."""
    columns = [list(column) for column in zip(*rows)]
    worth = totals(columns, draw(rng, len(rows), 2000, 6000))
    return [value + rng.randrange(-1500, 1500) for value in worth]


def knapsack(rng: Random, n: int, delta: int, bonus: int | None) -> Json:
    """0/1 items. A profit is random, or else the weight plus a fixed bonus."""
    weights = draw(rng, n, 1, delta)
    profits = draw(rng, n, 1, delta) if bonus is None else [w + bonus for w in weights]
    capacity = {"type": "range", "upper": 2 * sum(weights) // 5}
    return {"sense": "max", "W": [weights], "c": profits, "upper": 1, "g": [capacity]}


def postage(rng: Random, n: int, delta: int) -> Json:
    """An exact amount from the fewest stamps, with any number of each."""
    amount = rng.randrange(50 * delta, 100 * delta)
    exact = {"type": "range", "lower": amount, "upper": amount}
    return {"W": [rng.sample(range(delta // 2, delta), n)], "c": 1, "g": [exact]}


def budgets(rng: Random, m: int, n: int, delta: int, upper: int = 1, priced: bool = True) -> Json:
    """Projects that draw on m budgets, with returns that follow their use or are random."""
    rows = [draw(rng, n, 0, delta) for _ in range(m)]
    returns = market_values(rng, rows) if priced else draw(rng, n, 1, 1000)
    limits = {"type": "range", "upper": [2 * upper * sum(row) // 5 for row in rows]}
    return {"sense": "max", "W": rows, "c": returns, "upper": upper, "g": [limits]}


def bonuses(rng: Random, m: int, n: int, delta: int, upper: int) -> Json:
    """As `budgets`, but each return is the total use plus one fixed bonus, so that many tie."""
    model = budgets(rng, m, n, delta, upper)
    return model | {"c": [sum(column) + delta // 10 + 1 for column in zip(*model["W"])]}


def covering(rng: Random, m: int, n: int) -> Json:
    """The cheapest sites that serve all of m towns. Rows are many and sparse."""
    served = [set(rng.sample(range(n), n // 25)) for _ in range(m)]
    rows = [[int(site in sites) for site in range(n)] for sites in served]
    return {"W": rows, "c": draw(rng, n, 1, 100), "upper": 1, "g": [{"type": "range", "lower": 1}]}


def departments(rng: Random, m: int, n: int, delta: int) -> Json:
    """As `budgets`, but each project draws on one budget alone, so the model falls into m parts."""
    rows = [[rng.randint(1, delta) * (j % m == row) for j in range(n)] for row in range(m)]
    limits = {"type": "range", "upper": [2 * sum(row) // 5 for row in rows]}
    return {"sense": "max", "W": rows, "c": draw(rng, n, 1, 1000), "upper": 1, "g": [limits]}


def netting(rng: Random, m: int, n: int, delta: int, upper: int = 1) -> Json:
    """The cheapest trades whose net position in each of m accounts is a given one."""
    rows = [draw(rng, n, -delta, delta) for _ in range(m)]
    position = totals(rows, draw(rng, n, 0, upper))
    exact = {"type": "range", "lower": position, "upper": position}
    return {"W": rows, "c": market_values(rng, rows), "upper": upper, "g": [exact]}


def fair_division(rng: Random, m: int, n: int, delta: int, norm: str) -> Json:
    """Goods with m attributes, shared so that one side gets as near half of each as can be."""
    rows = [draw(rng, n, 0, delta) for _ in range(m)]
    return {"W": rows, "upper": 1, "g": [{"type": norm, "target": [sum(r) / 2 for r in rows]}]}


def decoding(rng: Random, m: int, n: int, delta: int) -> Json:
    """The bits that best explain m noisy sums, by least squares."""
    rows = [draw(rng, n, -delta, delta) for _ in range(m)]
    heard = [total + rng.randrange(-12, 13) / 8 for total in totals(rows, draw(rng, n, 0, 1))]
    return {"W": rows, "upper": 1, "g": [{"type": "squares", "target": heard}]}


def hedging(rng: Random, m: int, n: int, delta: int, upper: int) -> Json:
    """Lots with a cost each, and a charge on the square of each exposure left open."""
    model = netting(rng, m, n, delta, upper)
    risk = {"type": "squares", "target": model["g"][0]["lower"], "weights": draw(rng, m, 50, 400)}
    return model | {"g": [risk]}


def overtime(rng: Random, m: int, n: int, delta: int) -> Json:
    """As `budgets`, but a budget may be passed at a cost that grows with the square."""
    model = budgets(rng, m, n, delta)
    fees = [
        {"type": "power", "row": row, "origin": limit, "weight": 25, "exponent": 2}
        for row, limit in enumerate(model["g"][0]["upper"])
    ]
    return model | {"g": fees}


def discounts(rng: Random, m: int, n: int, delta: int, tiers: int) -> Json:
    """As `budgets`, but supplies are bought in tiers whose prices rise and fall: not convex."""
    model = budgets(rng, m, n, delta, upper=20)
    model["c"] = [4000 * sum(column) + rng.randrange(3000) for column in zip(*model["W"])]
    terms = []
    for row, entries in enumerate(model["W"]):
        size = 20 * sum(entries) // tiers
        bills = accumulate((size * price for price in draw(rng, tiers, 3400, 4400)), initial=0)
        points = [[tier * size, bill] for tier, bill in enumerate(bills)]
        terms.append({"type": "piecewise", "row": row, "points": points})
    return model | {"g": terms}


MODELS: list[partial[Json]] = [
    partial(knapsack, n=10_000, delta=10_000, bonus=None),
    partial(knapsack, n=2000, delta=100_000, bonus=10_000),
    partial(postage, n=100, delta=20_000),
    partial(budgets, m=2, n=2000, delta=100),
    partial(budgets, m=3, n=500, delta=30, upper=10),
    partial(budgets, m=5, n=300, delta=10),
    partial(budgets, m=10, n=100, delta=1000, priced=False),
    partial(bonuses, m=3, n=500, delta=30, upper=20),
    partial(covering, m=50, n=500),
    partial(covering, m=150, n=1000),
    partial(departments, m=30, n=450, delta=100),
    partial(netting, m=2, n=2000, delta=50),
    partial(netting, m=3, n=20_000, delta=10),
    partial(netting, m=3, n=400, delta=10, upper=100_000),
    partial(netting, m=4, n=400, delta=10),
    partial(netting, m=6, n=300, delta=4),
    partial(fair_division, m=4, n=32, delta=99, norm="l1"),
    partial(fair_division, m=4, n=200, delta=100, norm="l1"),
    partial(fair_division, m=5, n=500, delta=50, norm="linf"),
    partial(decoding, m=4, n=200, delta=15),
    partial(decoding, m=7, n=600, delta=5),
    partial(hedging, m=2, n=3000, delta=20, upper=10),
    partial(hedging, m=4, n=200, delta=8, upper=5),
    partial(overtime, m=2, n=500, delta=100),
    partial(discounts, m=1, n=400, delta=200, tiers=15),
    partial(discounts, m=2, n=300, delta=25, tiers=6),
]

# Families of the sweep, which leave m and delta open.
SWEPT: list[partial[Json]] = [partial(netting, n=200), partial(budgets, n=200, priced=False)]


def name_of(generator: partial[T]) -> str:
    arguments = " ".join(f"{key}={value}" for key, value in generator.keywords.items())
    return f"{generator.func.__name__} {arguments}"


def generate(generator: partial[T], seed: int) -> T:
    return generator(Random(f"{name_of(generator)} {seed}"))


def standard_set(seed: int) -> Iterator[tuple[str, str, str]]:
    """Each model's name, and the suffix and text of its file."""
    yield from ((name_of(own), ".json", json.dumps(generate(own, seed))) for own in MODELS)
    yield from ((name_of(own), ".lp", str(generate(own, seed))) for own in PROGRAMS)

"""Seeded few-row models that mix every kind of entries, bounds, costs and g."""

from collections.abc import Callable
from itertools import accumulate
from random import Random

from generators import Json, draw, totals

Rows = list[list[int]]

COLUMNS = (20, 40, 100, 100, 300, 300, 1000)
DELTAS = (3, 10, 30, 100, 1000)
UPPERS = (1, 1, 1, 1, 3, 10, 1000, None)


def entries(rng: Random, kind: str, m: int, n: int, delta: int) -> Rows:
    rows = [draw(rng, n, -delta if kind == "signed" else 1, delta) for _ in range(m)]
    if kind == "sparse":
        return [
            [a * (j % m == i or rng.random() < 0.4) for j, a in enumerate(row)]
            for i, row in enumerate(rows)
        ]
    return rows


def costs(rng: Random, kind: str, rows: Rows, delta: int) -> list[int]:
    """What each column is worth. None is negative, so a missing bound leaves an optimum."""
    uses = [sum(map(abs, column)) for column in zip(*rows)]
    worth: dict[str, Callable[[int], int]] = {
        "random": lambda _: rng.randint(1, 1000),
        "correlated": lambda use: use + rng.randint(0, delta // 2 + 1),
        "bonus": lambda use: use + delta // 10 + 1,
        "count": lambda _: delta,
        "near_count": lambda _: 100 * delta + rng.randint(0, delta // 2),
        "classes": lambda _: 100 * delta * rng.randint(1, 3) + rng.randint(0, delta // 2),
        "none": lambda _: 0,
    }
    return list(map(worth[kind], uses))


def tariff(rng: Random, row: int, level: int, delta: int, price: int) -> Json:
    """Six tiers around `level` whose prices rise and fall."""
    size = max(abs(level) // 3, 2 * delta)
    bills = accumulate((size * p for p in draw(rng, 6, price // 2, 2 * price)), initial=0)
    points = [[level + (tier - 3) * size, bill] for tier, bill in enumerate(bills)]
    return {"type": "piecewise", "row": row, "points": points}


def objective(rng: Random, kind: str, b: list[int], delta: int, price: int) -> Json:
    """The sense and g. `b` can be reached, and `price` is about what a unit of it is worth."""
    m, width = len(b), delta // 10 + 1
    weights = draw(rng, m, 2 * price, 6 * price)
    gentle = [weight // delta + 1 for weight in weights]
    factor = [draw(rng, m, -2, 2) for _ in range(m)]
    gram = [[gentle[0] * entry for entry in totals(factor, row)] for row in factor]
    kinds: dict[str, tuple[str, list[Json]]] = {
        "pack": ("max", [{"type": "range", "upper": b}]),
        "cover": ("min", [{"type": "range", "lower": b}]),
        "equal": ("min", [{"type": "range", "lower": b, "upper": b}]),
        "window": ("min", [{"type": "range", "lower": b, "upper": [v + width for v in b]}]),
        "mixed": ("min", [{"type": "range", "lower": b, "upper": b[:1] + [None] * (m - 1)}]),
        "l1": ("min", [{"type": "l1", "target": b, "weights": weights}]),
        "linf": ("min", [{"type": "linf", "target": b, "weights": [m * w for w in weights]}]),
        "squares": ("min", [{"type": "squares", "target": b, "weights": gentle}]),
        "quadratic": ("min", [{"type": "quadratic", "target": b, "matrix": gram}]),
        "soft": (
            "max",
            [
                {"type": "power", "row": row, "origin": b[row], "weight": weight, "exponent": 2}
                for row, weight in enumerate(gentle)
            ],
        ),
        "tariff": ("max", [tariff(rng, row, b[row], delta, price) for row in range(m)]),
    }
    sense, g = kinds[kind]
    return {"sense": sense, "g": g}


def random_model(seed: int) -> tuple[str, Json]:
    """A model, and a name that tells its kind."""
    rng = Random(f"cliffs {seed}")
    m, n, delta = rng.randint(1, 6), rng.choice(COLUMNS), rng.choice(DELTAS)
    signs = rng.choice(("positive", "positive", "positive", "signed", "sparse"))
    cost = rng.choice(("random", "correlated", "bonus", "count", "near_count", "classes", "none"))
    terms = ("pack", "cover", "equal", "window", "mixed", "l1", "linf", "squares", "quadratic")
    term = rng.choice((*terms, "pack", "cover", "soft", "tariff"))
    upper, group = rng.choice(UPPERS), rng.choice((0, 0, 0, 0, 0, 5))
    if group or signs == "signed" and upper is None:
        upper = 1
    rows = entries(rng, signs, m, n, delta)
    c = costs(rng, cost, rows, delta)

    share = rng.choice((0.1, 0.3, 0.6))
    x = [rng.randint(1, upper or 20) * (rng.random() < share) for _ in range(n)]
    model: Json = {"W": rows, "c": c, "upper": upper}
    if group:
        blocks = [list(range(first, first + group)) for first in range(0, n, group)]
        chosen = {rng.choice(block) for block in blocks}
        x = [int(j in chosen) for j in range(n)]
        model["groups"] = [{"columns": block, "lower": 1, "upper": 1} for block in blocks]
    price = sum(c) // max(sum(sum(map(abs, row)) for row in rows), 1) + 1
    model |= objective(rng, term, totals(rows, x), delta, price)
    shape = f"m={m} n={n} delta={delta} upper={upper}" + " blocks" * bool(group)
    return f"{term} {cost} {signs} {shape} seed={seed}", model

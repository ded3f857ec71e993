"""Seeded programs with blocks, as LP files that say nothing of their structure."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from random import Random

Sum = Iterable[tuple[int, str]]
Item = tuple[str, list[int]]


def written(terms: Sum) -> str:
    return "\n".join(f" {entry:+} {name}" for entry, name in terms)


@dataclass
class Text:
    """A minimisation over integers from 0 up."""

    costs: dict[str, int] = field(default_factory=dict)
    uppers: dict[str, int] = field(default_factory=dict)
    rows: list[str] = field(default_factory=list)

    def variable(self, cost: int, upper: int = 1) -> str:
        name = f"v{len(self.costs)}"
        self.costs[name], self.uppers[name] = cost, upper
        return name

    def require(self, terms: Sum, relation: str, side: int) -> None:
        self.rows.append(f" row{len(self.rows)}:{written(terms)} {relation} {side}")

    def __str__(self) -> str:
        objective = written((cost, name) for name, cost in self.costs.items())
        bounds = (f" {name} <= {upper}" for name, upper in self.uppers.items())
        names = (f" {name}" for name in self.costs)
        parts = ["Minimize", objective, "Subject To", *self.rows, "Bounds", *bounds]
        return "\n".join([*parts, "General", *names, "End\n"])


def priced_item(text: Text, rng: Random, m: int, delta: int, sign: int, upper: int = 1) -> Item:
    """A variable whose cost, or with a `sign` of -1 whose gain, follows its use of m resources."""
    use = [rng.randint(1, delta) for _ in range(m)]
    return text.variable(sign * round(sum(use) * rng.uniform(38, 42)), upper), use


def limit_each(text: Text, items: list[Item], relation: str, share: float) -> None:
    for row in zip(*(use for _, use in items)):
        terms = [(entry, name) for entry, (name, _) in zip(row, items)]
        text.require(terms, relation, round(share * sum(e * text.uppers[v] for e, v in terms)))


def sizing(rng: Random, m: int, n: int, delta: int, sizes: int) -> Text:
    """One size for each of n servers, within m budgets."""
    text = Text()
    servers = [[priced_item(text, rng, m, delta, -1) for _ in range(sizes)] for _ in range(n)]
    for options in servers:
        text.require(((1, name) for name, _ in options), "=", 1)
    limit_each(text, [item for options in servers for item in options], "<=", 0.8 / sizes)
    return text


def tooling(rng: Random, m: int, n: int, delta: int, products: int) -> Text:
    """Each of n tools must be paid for before any of its products is made."""
    text, items = Text(), list[Item]()
    for _ in range(n):
        tool = text.variable(rng.randint(1, 3 * m * delta))
        items += (priced_item(text, rng, m, delta, -1) for _ in range(products))
        for name, _ in items[-products:]:
            text.require([(1, name), (-1, tool)], "<=", 0)
    limit_each(text, items, "<=", 0.45)
    return text


def suppliers(rng: Random, m: int, n: int, delta: int) -> Text:
    """Each of n suppliers charges a fee, and ships nothing or 15 to 60 lots toward m demands."""
    text = Text()
    items = [priced_item(text, rng, m, delta, 1, upper=60) for _ in range(n)]
    for lots, _ in items:
        is_used = text.variable(rng.randint(50, 900))
        text.require([(1, lots), (-60, is_used)], "<=", 0)
        text.require([(1, lots), (-15, is_used)], ">=", 0)
    limit_each(text, items, ">=", 0.4)
    return text


def dispatch(rng: Random, m: int, n: int, delta: int) -> Text:
    """Generalised assignment of n jobs to m crews, with costs unrelated to the hours."""
    text = Text()
    jobs = [[text.variable(rng.randint(10, 60)) for _ in range(m)] for _ in range(n)]
    for crews in jobs:
        text.require(((1, name) for name in crews), "=", 1)
    for names in zip(*jobs):
        hours = [rng.randint(delta // 5, delta) for _ in names]
        text.require(zip(hours, names), "<=", sum(hours) * 3 // (4 * m))
    return text


PROGRAMS: list[partial[Text]] = [
    partial(sizing, m=1, n=2000, delta=5000, sizes=6),
    partial(sizing, m=3, n=300, delta=40, sizes=6),
    partial(tooling, m=2, n=150, delta=200, products=8),
    partial(suppliers, m=2, n=150, delta=30),
    partial(dispatch, m=5, n=120, delta=30),
]

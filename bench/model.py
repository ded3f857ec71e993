"""A model in exact numbers, read and evaluated without lowdim, so that it can judge lowdim too."""

import gzip
import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from typing import Any

Number = int | Fraction
Row = dict[int, Number]
Term = dict[str, Any]

# By how much a row may be missed where the model has continuous variables or rounded data.
TOLERANCE = Fraction(1, 10**6)
KEYS = {"sense", "W", "c", "lower", "upper", "g", "constant", "names", "start", "complex", "groups"}
TERMS = {"range", "squares", "quadratic", "l1", "linf", "power", "piecewise"}


class Unsupported(Exception):
    """The model cannot be put to this solver."""


@dataclass
class Variable:
    cost: Number
    lower: Number | None
    upper: Number | None
    is_integer: bool = True


@dataclass
class Model:
    """Minimise constant + c·x + g(Wx). The file's own objective is `sign` times that."""

    sign: int
    constant: Number
    variables: list[Variable]
    rows: list[Row]
    terms: list[Term] = field(default_factory=list)
    tolerance: Number = 0
    groups: list[tuple[Number | None, Row, Number | None]] = field(default_factory=list)

    def each(self, term: Term, key: str, default: Number | None) -> list[Any]:
        """A term's value for each row."""
        return spread(term.get(key, default), len(self.rows))

    def value(self, point: Sequence[Number | float | str]) -> Number | None:
        """The objective to be minimised, or None where the point is infeasible."""
        x = [
            round(Fraction(value)) if variable.is_integer else Fraction(value)
            for variable, value in zip(self.variables, point)
        ]
        if not all(self.within(v.lower, value, v.upper) for v, value in zip(self.variables, x)):
            return None
        if not all(self.within(low, sum(x[j] for j in row), top) for low, row, top in self.groups):
            return None
        b = [sum(entry * x[j] for j, entry in row.items()) for row in self.rows]
        total = self.constant + sum(v.cost * value for v, value in zip(self.variables, x))
        for term in self.terms:
            cost = self.term_value(term, b)
            if cost is None:
                return None
            total += cost
        return total

    def within(self, lower: Number | None, value: Number, upper: Number | None) -> bool:
        return (lower is None or lower - self.tolerance <= value) and (
            upper is None or value <= upper + self.tolerance
        )

    def term_value(self, term: Term, b: Sequence[Number]) -> Number | None:
        gaps: list[Number] = [v - t for v, t in zip(b, self.each(term, "target", 0))]
        weighted: list[Number] = [w * abs(d) for w, d in zip(self.each(term, "weights", 1), gaps)]
        match term["type"]:
            case "range":
                ends = self.each(term, "lower", None), b, self.each(term, "upper", None)
                return 0 if all(map(self.within, *ends)) else None
            case "l1":
                return sum(weighted)
            case "linf":
                return max(weighted)
            case "squares" | "quadratic":
                return sum(q * gaps[i] * gaps[k] for q, i, k in self.products(term))
            case "power":
                excess = max(0, b[term["row"]] - term.get("origin", 0))
                return Fraction(term.get("weight", 1) * excess ** term["exponent"])
            case _:
                return interpolate(term["points"], b[term["row"]])

    def products(self, term: Term) -> list[tuple[Number, int, int]]:
        """The entries of a quadratic term's matrix, each with its row and column."""
        if term["type"] == "squares":
            return [(weight, i, i) for i, weight in enumerate(self.each(term, "weights", 1))]
        return [(q, i, k) for i, row in enumerate(term["matrix"]) for k, q in enumerate(row)]


def segments(points: list[list[Number]]) -> list[tuple[Number, Number, Number, Number]]:
    """Each piece of a piecewise term: where it starts, its value there, its length and slope."""
    pairs = list(pairwise(points)) or [(points[0], points[0])]
    return [(a, f, b - a, Fraction(g - f) / (b - a or 1)) for (a, f), (b, g) in pairs]


def interpolate(points: list[list[Number]], at: Number) -> Number | None:
    pieces = segments(points)
    return next((f + slope * (at - a) for a, f, size, slope in pieces if a <= at <= a + size), None)


def spread(value: Any, count: int) -> list[Any]:
    return value if isinstance(value, list) else [value] * count


def is_json(path: Path) -> bool:
    return path.name.lower().removesuffix(".gz").endswith(".json")


def read_json(path: Path) -> Model:
    packed = path.suffix.lower() == ".gz"
    text = gzip.decompress(path.read_bytes()) if packed else path.read_bytes()
    data = json.loads(text, parse_float=Fraction)
    terms = data.get("g", [])
    if unknown := (data.keys() - KEYS) | ({term["type"] for term in terms} - TERMS):
        raise Unsupported(", ".join(sorted(unknown)))
    sign = -1 if data.get("sense") == "max" else 1
    lists = (
        spread(data.get(key, default), len(data["W"][0]))
        for key, default in (("c", 0), ("lower", 0), ("upper", None))
    )
    variables = [Variable(sign * Fraction(c), lower, upper) for c, lower, upper in zip(*lists)]
    rows: list[Row] = [{j: entry for j, entry in enumerate(row) if entry} for row in data["W"]]
    model = Model(sign, sign * Fraction(data.get("constant", 0)), variables, rows, terms)
    for group in data.get("groups", []):
        members: Row = dict.fromkeys(group["columns"], 1)
        model.groups.append((group.get("lower"), members, group.get("upper")))
    return model

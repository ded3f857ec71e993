"""A model restated for general solvers: linear rows, and products of two variables.

Every added variable is an integer, with fractions cleared from its row, so that CP-SAT can
take whatever the others can.
"""

from dataclasses import dataclass, field
from fractions import Fraction
from math import lcm

from model import Model, Number, Row, Term, Unsupported, Variable, segments


@dataclass
class Program:
    """Minimise the variables' costs plus Σ weight·xᵢ·xₖ. The model's variables come first."""

    variables: list[Variable]
    rows: list[tuple[Number | None, Row, Number | None]] = field(default_factory=list)
    products: list[tuple[Number, int, int]] = field(default_factory=list)

    def add(self, cost: Number, lower: Number | None, upper: Number | None) -> int:
        self.variables.append(Variable(cost, lower, upper))
        return len(self.variables) - 1

    def add_gap(self, row: Row, target: Number) -> tuple[int, int]:
        """A new variable, equal to the row less its target, times the scale also returned."""
        scale = target.denominator
        scaled: Row = {j: scale * entry for j, entry in row.items()}
        least, most = (self.extreme(scaled, sign) for sign in (-1, 1))
        shift = scale * target
        gap = self.add(0, *(None if end is None else end - shift for end in (least, most)))
        self.rows.append((shift, scaled | {gap: -1}, shift))
        return gap, scale

    def add_maximum(self, cost: Number, rows: list[Row]) -> int:
        """A new variable that is at least zero and each of the rows."""
        ends = [self.extreme(row, 1) for row in rows]
        finite = [end for end in ends if end is not None]
        top = self.add(cost, 0, max([0, *finite]) if len(finite) == len(ends) else None)
        self.rows += [(None, row | {top: -1}, 0) for row in rows]
        return top

    def extreme(self, row: Row, sign: int) -> Number | None:
        """The row's greatest value over the box if `sign` is 1, and its least if −1."""
        total: Number = 0
        for j, entry in row.items():
            end = self.variables[j].upper if sign * entry > 0 else self.variables[j].lower
            if end is None:
                return None
            total += entry * end
        return total


def restate(model: Model) -> Program:
    program = Program(list(model.variables), list(model.groups))
    for term in model.terms:
        match term["type"]:
            case "range":
                lower, upper = (model.each(term, key, None) for key in ("lower", "upper"))
                rows = zip(lower, model.rows, upper)
                program.rows += [row for row in rows if (row[0], row[2]) != (None, None)]
            case "power":
                add_power(program, model.rows[term["row"]], term)
            case "piecewise":
                add_pieces(program, model.rows[term["row"]], term)
            case _:
                add_distance(program, model, term)
    return program


def add_distance(program: Program, model: Model, term: Term) -> None:
    gaps = list(map(program.add_gap, model.rows, model.each(term, "target", 0)))
    weights = model.each(term, "weights", 1)
    slopes = [(gap, Fraction(weight, scale)) for weight, (gap, scale) in zip(weights, gaps)]
    if term["type"] == "l1":
        for gap, slope in slopes:
            program.add_maximum(slope, [{gap: 1}, {gap: -1}])
    elif term["type"] == "linf":
        unit = lcm(*(slope.denominator for _, slope in slopes))
        sides: list[Row] = [{gap: s * unit * slope} for gap, slope in slopes for s in (1, -1)]
        program.add_maximum(Fraction(1, unit), sides)
    else:
        for weight, i, k in model.products(term):
            if weight:
                scaled = Fraction(weight, gaps[i][1] * gaps[k][1])
                program.products.append((scaled, gaps[i][0], gaps[k][0]))


def add_power(program: Program, row: Row, term: Term) -> None:
    if term["exponent"] not in (1, 2):
        raise Unsupported(f"exponent {term['exponent']}")
    gap, scale = program.add_gap(row, term.get("origin", 0))
    weight = Fraction(term.get("weight", 1), scale ** term["exponent"])
    excess = program.add_maximum(weight if term["exponent"] == 1 else 0, [{gap: 1}])
    if term["exponent"] == 2:
        program.products.append((weight, excess, excess))


def add_pieces(program: Program, row: Row, term: Term) -> None:
    """One binary chooses the piece, and one integer the way along it."""
    position = dict(row)
    choices: Row = {}
    for start, value, length, slope in segments(term["points"]):
        chosen, way = program.add(value, 0, 1), program.add(slope, 0, length)
        program.rows.append((None, {way: 1, chosen: -length}, 0))
        position |= {chosen: -start, way: -1}
        choices[chosen] = 1
    program.rows += [(0, position, 0), (1, choices, 1)]

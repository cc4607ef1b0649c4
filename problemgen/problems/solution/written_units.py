"""The unit in which a part of a formula, such as a sum of squares, is written."""

from collections.abc import Mapping

from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.evaluate import compute
from problemgen.problems.formula.statistics import unit_product
from problemgen.problems.model import Variable
from problemgen.units import Unit, parse_unit


def written_unit(tree: ex.Expression, variables: Mapping[str, Variable]) -> Unit:
    """The unit that a formula comes to, when its values are put in as they are declared."""

    def of(part: ex.Expression) -> Unit:
        return written_unit(part, variables)

    match tree:
        case ex.Name(name):
            variable = variables[name]
            is_difference = variable.measure == "difference"
            return unit_product((variable.unit, 1)) if is_difference else variable.unit
        case ex.Procedure(routine, arguments):
            return routine.unit([of(each) for each in arguments])
        case ex.WithUnit():
            return tree.unit
        case ex.Lookup(chart, curve, mode):
            return (chart.curves[curve] if mode == "at" else chart.axis).unit
        case ex.Binary(left, right, "*" | "/" as sign):
            power = 1 if sign == "*" else -1
            return unit_product((of(left), 1), (of(right), power))
        case ex.Binary(base, exponent, "**") if not exponent.names():
            return unit_product((of(base), float(compute(exponent, {}))))
        case ex.Call("sqrt", [operand]):
            return unit_product((of(operand), 0.5))
        case ex.Binary(first, _, "+" | "-") | ex.Call("abs" | "min" | "max", [first, *_]):
            return unit_product((of(first), 1))
        case ex.Negative(operand) | ex.Named(operand):
            return of(operand)
    return parse_unit("")

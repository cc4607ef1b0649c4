"""Reading a call in a formula: of a function, a chart, a table, a fluid or a statistic."""

import ast
import inspect
from functools import reduce
from typing import Literal, Protocol

from problemgen.errors import ProblemError, suggest
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.functions import (
    ARGUMENTS,
    ELEMENTARY,
    RELATIONS,
    ROUNDINGS,
    apply_relation,
)
from problemgen.problems.formula.lookups import (
    Interpolation,
    StandardSize,
    TableColumn,
    name_is_no_number,
)
from problemgen.problems.formula.properties import FLUIDS, FluidProperty
from problemgen.problems.formula.statistics import OF_ONE_LIST, OF_TWO_LISTS, Series
from problemgen.problems.formula.vocabulary import Vocabulary
from problemgen.units import parse_unit

_IN_TABLES = {
    "interp": "interp(T, water.T, water.mu)",
    "next_size": "next_size(d, bars.d)",
    "previous_size": "previous_size(d, bars.d)",
}
_KNOWN = (
    *(*ELEMENTARY, *RELATIONS, *OF_ONE_LIST, *OF_TWO_LISTS, *_IN_TABLES),
    *("number", "quantity", "where", "peak"),
)


class Reader(Protocol):
    """What reads a call's arguments."""

    @property
    def vocabulary(self) -> Vocabulary: ...
    @property
    def member(self) -> int | None: ...
    def number(self, node: ast.expr) -> ex.Expression: ...
    def series(self, node: ast.expr) -> Series: ...


def refuse(node: ast.expr, remedy: str = "") -> ProblemError:
    return ProblemError(
        f"`{ast.unparse(node)}` is not allowed in a formula",
        remedy=remedy or "Use numbers, names, + - * / ** and the documented functions.",
    )


def read_call(node: ast.Call, reader: Reader) -> ex.Expression:
    match node.func:
        case ast.Name(id=name) if name in RELATIONS:
            return apply_relation(name, _relation_arguments(name, node, reader))
        case ast.Name(id=name) if name not in _KNOWN:
            if name == "log":
                raise refuse(node, "Write ln or log10.")
            raise ProblemError(f"there is no function {name!r}", remedy=suggest(name, _KNOWN))
        case ast.Name(id=name):
            if not node.keywords and (tree := _function(name, node.args, reader)):
                return tree
            example = f", as in {_IN_TABLES[name]}" if name in _IN_TABLES else ""
            raise refuse(node, f"Check the arguments of {name}{example}.")
        case ast.Attribute(value=owner, attr=wanted):
            if ast.unparse(owner) not in reader.vocabulary.charts and (fluid := _fluid(owner)):
                return _property(node, *fluid, wanted, reader)
            if len(node.args) == 1 and not node.keywords:
                return _in_chart(node.func, "at", node.args, reader)
            raise refuse(node, 'A fluid is steam, water, air or, for example, fluid("R134a").')
    raise refuse(node)


def _function(name: str, arguments: list[ast.expr], reader: Reader) -> ex.Expression | None:
    """None if the arguments do not fit."""
    match name, arguments:
        case "number", [operand, ast.Constant(value=str() as unit)]:
            return ex.InUnit(reader.number(operand), parse_unit(unit))
        case "quantity", [operand, ast.Constant(value=str() as unit)]:
            return ex.WithUnit(reader.number(operand), parse_unit(unit))
        case "where", [curve, value]:
            return _in_chart(curve, "where", [value], reader)
        case "peak", [curve]:
            return _in_chart(curve, "peak", [], reader)
        case "min" | "max", [_, _, *_]:
            return reduce(lambda a, b: ex.Call(name, (a, b)), map(reader.number, arguments))
        case "mean", [data] if reader.member is not None:
            return reader.series(data).mean
        case _, [data] if name in OF_ONE_LIST:
            return OF_ONE_LIST[name](reader.series(data))
        case "intercept", [ast.Name(id=x_name), _] if _has_offset(x_name, reader):
            unit = reader.vocabulary.lists[x_name].unit.text
            raise ProblemError(
                f"this would be the intercept at absolute zero, not at 0 {unit}",
                remedy=f'Write number({x_name}, "{unit}") in place of {x_name}.',
            )
        case _, [first, second] if name in OF_TWO_LISTS:
            x, y = reader.series(first), reader.series(second)
            if len(x.terms) != len(y.terms):
                raise ProblemError(f"the lists of {name}() have different lengths")
            return OF_TWO_LISTS[name](x, y)
        case _, [value, step] if name in ROUNDINGS:
            return _rounded(name, reader.number(value), reader.number(step))
        case _ if name in _IN_TABLES:
            return _in_table(name, arguments, reader)
        case _ if name in ELEMENTARY and len(arguments) == ARGUMENTS.get(name, 1):
            return ex.Call(name, tuple(map(reader.number, arguments)))
    return None


def _has_offset(name: str, reader: Reader) -> bool:
    return name in reader.vocabulary.lists and bool(reader.vocabulary.lists[name].unit.offset)


def _rounded(name: str, value: ex.Expression, step: ex.Expression) -> ex.Expression:
    """To a multiple of the step; but round(x, 2) is to two decimals, as in a spreadsheet."""
    count = step.operand if isinstance(step, ex.Negative) else step
    if name == "round" and isinstance(count, ex.Number) and float(count.value).is_integer():
        return ex.Call(name, (value, step))
    return ex.Binary(ex.Call(name, (ex.Binary(value, step, "/"),)), step, "*")


def _relation_arguments(name: str, node: ast.Call, reader: Reader) -> list[ex.Expression]:
    signature = inspect.signature(RELATIONS[name])
    try:
        bound = signature.bind(*node.args, **{str(k.arg): k.value for k in node.keywords})
    except TypeError:
        raise refuse(node, f"Write {name}({', '.join(signature.parameters)}).") from None
    return [reader.number(argument) for argument in bound.arguments.values()]


def _in_chart(
    node: ast.expr, mode: Literal["at", "where", "peak"], arguments: list[ast.expr], reader: Reader
) -> ex.Lookup:
    match node:
        case ast.Attribute(ast.Name(id=name), curve) if name in reader.vocabulary.charts:
            chart = reader.vocabulary.charts[name]
            chart.check_lookup(curve, mode)
            return ex.Lookup(chart, curve, mode, tuple(map(reader.number, arguments)))
        case ast.Attribute(ast.Name(id=name), column) if name in reader.vocabulary.lookups:
            first = next(iter(reader.vocabulary.lookups[name].columns))
            raise refuse(node, f"Write interp(value, {name}.{first}, {name}.{column}).")
    raise refuse(node, "A dot may only join a chart of this problem to one of its curves.")


def _in_table(name: str, arguments: list[ast.expr], reader: Reader) -> ex.Expression | None:
    dotted = [each for each in arguments if isinstance(each, ast.Attribute)]
    values = [each for each in arguments if each not in dotted]
    if len(values) != 1 or len(dotted) not in ((2,) if name == "interp" else (1, 2)):
        return None
    columns = [_column(each, reader) for each in dotted]
    if len({ast.unparse(each.value) for each in dotted}) > 1:
        raise ProblemError(f"the columns of {name}() are in different tables")
    key, result = columns[0], columns[-1]
    if key.names or (result.names and (name == "interp" or not reader.vocabulary.takes_names)):
        raise name_is_no_number()
    upwards = name == "next_size"
    routine = Interpolation(key, result) if name == "interp" else StandardSize(key, result, upwards)
    return ex.Procedure(routine, (reader.number(values[0]),))


def _column(node: ast.Attribute, reader: Reader) -> TableColumn:
    tables, name = reader.vocabulary.lookups, ast.unparse(node.value)
    if name not in tables:
        remedy = suggest(name, tables) or f"Add a [lookup.{name}] table."
        raise ProblemError(f"there is no look-up table {name!r}", remedy=remedy)
    columns = tables[name].columns
    if node.attr not in columns:
        cause = f"the table {name} has no column {node.attr!r}"
        raise ProblemError(cause, remedy=suggest(node.attr, columns))
    return columns[node.attr]


def _fluid(node: ast.expr) -> tuple[str, str] | None:
    """Its name in CoolProp, and the reference state that is asked for."""
    match node:
        case ast.Name(id=name) if name in FLUIDS:
            return FLUIDS[name], ""
        case ast.Call(ast.Name(id="fluid"), [ast.Constant(value=str() as name)], keywords):
            match keywords:
                case []:
                    return FLUIDS.get(name, name), ""
                case [ast.keyword("reference", ast.Constant(value=str() as reference))]:
                    return FLUIDS.get(name, name), reference
    return None


def _property(
    node: ast.Call, fluid: str, reference: str, wanted: str, reader: Reader
) -> ex.Expression:
    state = () if node.args else tuple("p" if k.arg == "P" else str(k.arg) for k in node.keywords)
    routine = FluidProperty(fluid, wanted, state, reference)
    return ex.Procedure(routine, tuple(reader.number(each.value) for each in node.keywords))

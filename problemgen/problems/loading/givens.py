"""Reading the givens of a problem file."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from problemgen.errors import ProblemError, ProblemgenError, suggest
from problemgen.problems.formula.parse import parse_formula
from problemgen.problems.formula.statistics import DataList
from problemgen.problems.formula.tree import Expression, subscripted
from problemgen.problems.loading.schema import GivenKeys, VariableKeys
from problemgen.problems.loading.scope import Scope
from problemgen.problems.model import Column, Derived, Given, Grid, Listed, Mistake
from problemgen.problems.text.symbols import default_symbol
from problemgen.problems.tolerance import parse_tolerance
from problemgen.problems.toml_files import at, exactly_one
from problemgen.units import Unit, parse_unit

Rows = Sequence[Mapping[str, float | str]]


def variable_fields(name: str, keys: VariableKeys) -> dict[str, Any]:
    """What givens and steps have in common."""
    with at("unit"):
        unit = parse_unit(keys.unit)
    symbol = keys.symbol or default_symbol(name)
    return {"name": name, "symbol": symbol, "unit": unit, "measure": keys.measure}


def table_texts(rows: Rows) -> tuple[Mapping[str, str], ...]:
    return tuple({k: v for k, v in row.items() if isinstance(v, str)} for row in rows)


def read_given_keys(
    name: str, keys: GivenKeys, tables: Mapping[str, Rows], scope: Scope, member: int | None = None
) -> Given:
    """`member` is its place in a list, from 0."""
    exactly_one(keys, "value", "values", "range", "table", "formula")
    if keys.noise is not None and keys.formula is None:
        raise ProblemError("this goes with `formula`", place="noise", remedy="Remove it.")
    if keys.label and member is None:
        raise ProblemError("only a list has this", place="label", remedy="Remove it.")
    fields = variable_fields(name, keys)
    draw: Listed | Grid | Column | Derived
    if keys.range is not None:
        draw = _grid(keys.range, keys, scope, member)
    elif keys.formula is not None:
        draw = _derived(keys.formula, keys, fields["unit"], scope, member)
    elif keys.step or keys.figures:
        raise ProblemError("`step` and `figures` go with `range`", remedy="Remove it.")
    elif keys.table is not None:
        draw = _column(name, keys.table, tables)
    else:
        draw = Listed(tuple(keys.values or [keys.value or 0.0]))
    mistakes = tuple(_mistakes(name, keys, scope))
    return Given(
        **fields,
        mistakes=mistakes,
        draw=draw,
        hidden=keys.hidden,
        looked_up=keys.looked_up,
        shown=keys.shown,
    )


def read_list(name: str, keys: GivenKeys, scope: Scope) -> tuple[DataList, list[Given]]:
    """A list, and its members `name_1`, `name_2` and so on, which are ordinary givens."""
    sources = {"value", "values", "range", "formula", "count"} if keys.members else set()
    if misplaced := sorted(keys.model_fields_set & {"table", "mistakes", *sources}):
        raise ProblemError("this list cannot have this", place=misplaced[0], remedy="Remove it.")
    fields = variable_fields(name, keys)
    members = []
    for place in range(keys.count or len(keys.members or ())):
        own: dict[str, Any] = {"symbol": subscripted(fields["symbol"], str(place + 1))}
        if keys.members:
            own["value"] = keys.members[place]
        member_keys = keys.model_copy(update=own)
        members.append(read_given_keys(f"{name}_{place + 1}", member_keys, {}, scope, place))
    names = tuple(member.name for member in members)
    return DataList(name, fields["symbol"], keys.label, fields["unit"], names), members


def _derived(
    formula: str, keys: GivenKeys, unit: Unit, scope: Scope, member: int | None
) -> Derived:
    if (keys.step and keys.figures) or not (keys.step or keys.figures or keys.hidden):
        remedy = "Add either `figures = 3` or `step = 0.1`; the key uses the rounded value."
        raise ProblemError("it does not say how it is rounded for the sheet", remedy=remedy)
    with at("formula"):
        tree = parse_formula(formula, scope.vocabulary(), member)
    try:
        noise = None if keys.noise is None else parse_tolerance(keys.noise, unit)
    except ProblemgenError:
        remedy = 'Write an amount in the given\'s unit, such as 0.5, or a percentage, such as "2%".'
        raise ProblemError(f"{keys.noise!r} is no noise", place="noise", remedy=remedy) from None
    return Derived(tree, keys.step, keys.figures, noise)


def _mistakes(name: str, keys: GivenKeys, scope: Scope) -> Iterator[Mistake]:
    for number, mistake in enumerate(keys.mistakes, start=1):
        with at(f"mistakes[{number}]"):
            if keys.hidden:
                raise ProblemError("no student sees a hidden given", remedy="Remove the mistake.")
            if mistake.formula is None or mistake.solve or mistake.between:
                remedy = f'Give the value that is used instead, as in formula = "2 * {name}".'
                raise ProblemError("a given's mistake takes a `formula` only", remedy=remedy)
            with at("formula"):
                wrong = parse_formula(mistake.formula, scope.vocabulary(name, hidden=False))
        yield Mistake(name, wrong, " ".join(mistake.says.split()), mistake.credit)


def _grid(
    ends: tuple[float | str, float | str], keys: GivenKeys, scope: Scope, member: int | None
) -> Grid:
    exactly_one(keys, "step", "figures")

    def read(end: float | str) -> float | Expression:
        return parse_formula(end, scope.vocabulary(), member) if isinstance(end, str) else end

    with at("range"):
        low, high = map(read, ends)
        if isinstance(low, float) and isinstance(high, float) and low > high:
            raise ProblemError("its ends are the wrong way round", remedy="Put the lower first.")
    return Grid(low, high, keys.step, keys.figures)


def _column(name: str, table: str, tables: Mapping[str, Rows]) -> Column:
    if table not in tables:
        raise ProblemError(f"there is no table {table!r}", remedy=suggest(table, tables))
    values = []
    for number, row in enumerate(tables[table], start=1):
        if not isinstance(value := row.get(name), float):
            raise ProblemError(f"row {number} of table.{table} has no number for {name}")
        values.append(value)
    return Column(table, tuple(values))

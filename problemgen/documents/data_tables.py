"""The tables under a statement: a student's own lists, and those to look values up in."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from problemgen.documents.figures.chart_description import axis_title
from problemgen.documents.model import Block, Paragraph, Table
from problemgen.problems.formula.lookups import LookupTable, TableColumn
from problemgen.problems.model import Derived, Grid
from problemgen.problems.text import Math, Text, Words
from problemgen.problems.variants.sampling import decimal_places
from problemgen.problems.variants.variant import Variant
from problemgen.typeset.maths import number_tex

# A few short columns take less of the page lying down.
_MOST_ACROSS, _MOST_LYING = 10, 3
_MOST_PLACES = 4


def data_tables(variant: Variant) -> Iterator[Block]:
    lists = variant.unprinted_lists()
    for length in dict.fromkeys(len(data.members) for data in lists):
        columns = [[(Math("i"),), *_cells(range(1, length + 1))]]
        for data in (data for data in lists if len(data.members) == length):
            given = variant.problem.givens[data.members[0]]
            title = axis_title(data) + (Words(" gauge"),) * (given.measure == "gauge")
            figures = given.draw.figures if isinstance(given.draw, Grid | Derived) else None
            columns.append([title, *_cells([variant.values[n] for n in data.members], figures)])
        yield from _set_out(columns)
    for table in variant.problem.lookups.values():
        if table.printed:
            yield from _lookup_table(table)


@lru_cache(maxsize=64)
def _lookup_table(table: LookupTable) -> tuple[Block, ...]:
    title = [Paragraph((Words(table.title, emphasis=True),), "statement")] if table.title else []
    columns = list(map(_column, table.columns.values()))
    return (*title, *_set_out(columns))


def _column(column: TableColumn) -> list[Text]:
    if column.names:
        return [(Words(text),) for text in (column.label or column.name, *column.names)]
    return [axis_title(column), *_cells(column.values)]


def _set_out(columns: Sequence[Sequence[Text]]) -> Iterator[Table]:
    """Each column starts with its title."""
    if len(columns) > _MOST_LYING + 1:
        yield Table(tuple(zip(*columns, strict=True)))
        return
    count = len(columns[0]) - 1
    across = -(-count // -(-count // _MOST_ACROSS))
    for start in range(1, count + 1, across):
        yield Table(tuple((each[0], *each[start : start + across]) for each in columns))


def _cells(values: Sequence[float], figures: int | None = None) -> list[Text]:
    """Readings such as 12.0 and 12.4 keep the same decimals; sizes such as 6.3 and 160 do not."""
    places = max(decimal_places(float(value)) for value in values)
    sizes = [abs(value) for value in values if value] or [1]
    if figures or not 0 < places <= _MOST_PLACES or max(sizes) > 10 * min(sizes):
        return [(Math(number_tex(float(value), figures)),) for value in values]
    return [(Math(f"{value:.{places}f}"),) for value in values]

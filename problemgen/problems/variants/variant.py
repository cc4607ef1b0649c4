"""One student's version of a problem."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from operator import itemgetter
from string import ascii_uppercase
from typing import Any

import numpy as np

from problemgen.problems.formula.evaluate import Array
from problemgen.problems.formula.statistics import DataList
from problemgen.problems.model import Option, Problem
from problemgen.problems.text import Amount, Break, Math, Span, Text, Words
from problemgen.problems.text.pieces import Mention, filled, mentions
from problemgen.problems.text.spans import ends_in_block
from problemgen.problems.text.template import TextTemplate
from problemgen.units import Unit, parse_unit

SHOWN_FIGURES = 4


@dataclass(frozen=True, slots=True, eq=False)
class Variant:
    """`values` holds every given and step in its own unit, and the row drawn from each table.

    `parts` are the steps asked, and `orders` the order in which a choice's options are printed.
    """

    problem: Problem
    values: Mapping[str, float]
    parts: tuple[str, ...]
    orders: Mapping[str, Sequence[int]] = field(default_factory=dict)

    def si_values(self) -> dict[str, float]:
        """What formulas see, for `compute`."""
        return {name: v.to_si(self.values[name]) for name, v in self.problem.variables.items()}

    def amount(self, name: str, figures: int = SHOWN_FIGURES) -> Amount:
        """A given exactly as drawn, or a step's result rounded."""
        value, unit = self.values[name], self.problem.variables[name].unit
        is_given = name in self.problem.givens
        return Amount(value, unit) if is_given else rounded_amount(value, unit, figures)

    def options(self, name: str) -> list[tuple[str, Option]]:
        """A choice's options with their letters, as this student's sheet prints them."""
        options = self.problem.steps[name].options
        order = self.orders.get(name, range(len(options)))
        return [(letter, options[i]) for letter, i in zip(ascii_uppercase, order, strict=False)]

    def right_options(self, name: str) -> dict[str, Option]:
        """By their letters on this sheet. A part that has no options has none."""
        step = self.problem.steps[name]
        right = step.chosen(self.values[name]) if step.options else ()
        return {letter: option for letter, option in self.options(name) if option in right}

    def text(self, template: TextTemplate) -> Text:
        return filled(template.pieces(self._look_up), self._mention)

    def question(self, name: str) -> Text:
        ask = self.problem.steps[name].ask
        return self.text(ask) if ask else ()

    def statement(self) -> Text:
        """The statement, closed by a sentence with every given that the sheet has not printed."""
        problem = self.problem
        printed = self._mentioned().union(*(data.members for data in problem.lists.values()))
        rest = [n for n, given in problem.givens.items() if given.is_printed and n not in printed]
        spans = list(self.text(problem.statement))
        opening: list[Span] = [Words(" Take ")]
        if ends_in_block(tuple(spans)):
            opening = [Break(), Words("Take ")]
        for name in rest:
            spans += opening if name == rest[0] else [Words(" and " if name == rest[-1] else ", ")]
            spans += self._mention(Mention(name, with_symbol=True))
        return (*spans, Words(".")) if rest else tuple(spans)

    def data_table(self) -> list[list[Text]]:
        return [[self.text(cell) for cell in row] for row in self.problem.data_table]

    def unprinted_lists(self) -> list[DataList]:
        """Those that no text prints in full, which the sheet sets out as a table."""
        mentioned = self._mentioned()
        return [
            data
            for name, data in self.problem.lists.items()
            if self.problem.givens[data.members[0]].is_printed
            if name not in mentioned and not mentioned.issuperset(data.members)
        ]

    def _mentioned(self) -> set[str]:
        problem = self.problem
        templates = [problem.statement, *(cell for row in problem.data_table for cell in row)]
        templates += filter(None, (problem.steps[name].ask for name in self.parts))
        pieces = (piece for template in templates for piece in template.pieces(self._look_up))
        shown = {name for name, given in problem.givens.items() if given.shown}
        return shown | {mention.name for mention in mentions(pieces)}

    def _mention(self, mention: Mention) -> list[Span]:
        data = self.problem.lists.get(mention.name)
        *others, last = data.members if data else (mention.name,)
        variable = self.problem.variables[last]
        symbol = (data or variable).symbol
        spans: list[Span] = [Math(symbol), Words("\xa0=\xa0")] if mention.with_symbol else []
        for name in others:
            spans += [Amount(self.values[name], parse_unit("")), Words(", ")]
        spans.append(self.amount(last))
        if variable.measure == "gauge" and not mention.is_called_gauge:
            spans.append(Words("\xa0gauge"))
        return spans

    def _look_up(self, name: str) -> Any:
        if name in self.problem.tables:
            return self.problem.tables[name][int(self.values[name])]
        if name in self.problem.steps and self.problem.steps[name].options:
            return {"name": self.problem.steps[name].chosen_names(self.values[name])}
        return 0.0 if name in self.problem.lists else float(self.values[name])


def rounded_amount(value: float, unit: Unit, figures: int = SHOWN_FIGURES) -> Amount:
    """A value that is exact with one more figure, or with fewer, stays as it is: 300.15, 35."""
    short = float(f"{value:.{figures + 1}g}")
    if abs(short - value) <= 1e-11 * abs(value):
        return Amount(short, unit)
    return Amount(value, unit, figures)


def stack_values(variants: Sequence[Variant]) -> dict[str, Array]:
    """The values of many variants of one problem, as an array for each name."""
    rows = [variant.values for variant in variants]
    return {name: np.fromiter(map(itemgetter(name), rows), float, len(rows)) for name in rows[0]}

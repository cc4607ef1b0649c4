"""What the formulas and texts of a problem file may mention, as it is read from top to bottom."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from problemgen.problems.formula.charts import Chart
from problemgen.problems.formula.lookups import LookupTable
from problemgen.problems.formula.parse import parse_formula
from problemgen.problems.formula.statistics import DataList
from problemgen.problems.formula.tree import Expression
from problemgen.problems.formula.vocabulary import Vocabulary
from problemgen.problems.model import Given, Step, Variable
from problemgen.problems.source import Source
from problemgen.problems.text.template import TextTemplate


@dataclass
class Scope:
    source: Source
    tables: Mapping[str, tuple[Mapping[str, str], ...]]
    givens: dict[str, Given] = field(default_factory=dict)
    charts: dict[str, Chart] = field(default_factory=dict)
    steps: dict[str, Step] = field(default_factory=dict)
    lookups: dict[str, LookupTable] = field(default_factory=dict)
    lists: dict[str, DataList] = field(default_factory=dict)

    def vocabulary(self, *extra: str, hidden: bool = True) -> Vocabulary:
        """For a formula. Without `hidden`, only what a student can know."""
        givens = [name for name, given in self.givens.items() if hidden or not given.hidden]
        numeric: list[str] = []
        for name, step in self.steps.items():
            # A formula in hidden symbols has no number that a student could know.
            if not step.options and set(step.in_terms_of) <= {*givens, *numeric}:
                numeric.append(name)
        single = (step for step in self.steps.values() if step.kind == "choice")
        choices = {step.name: [option.name for option in step.options] for step in single}
        lists = {name: data for name, data in self.lists.items() if data.members[0] in givens}
        wholes = {
            n.removesuffix("_re"): s.part_of
            for n, s in self.steps.items()
            if s.part_of and n.endswith("_re")
        }
        numbers = [*givens, *numeric, *extra]
        return Vocabulary(numbers, choices, self.charts, self.lookups, lists, wholes)

    def printed_vocabulary(self, *extra: str) -> Vocabulary:
        """What the sheet may show: givens that are printed, but no result."""
        givens = [name for name, given in self.givens.items() if given.is_printed]
        lists = {name: data for name, data in self.lists.items() if data.members[0] in givens}
        return Vocabulary([*givens, *extra], {}, self.charts, self.lookups, lists)

    def bracket(
        self, variable: Variable, ends: tuple[float | str, float | str]
    ) -> list[Expression]:
        return [
            parse_formula(end, self.vocabulary())
            if isinstance(end, str)
            else variable.constant(end)
            for end in ends
        ]

    def sheet_text(self, source: str) -> TextTemplate:
        """Text for the sheet, which can print givens but no result."""
        vocabulary = self.printed_vocabulary()
        return self._text(source, vocabulary, {})

    def solution_text(self, source: str, *extra: str) -> TextTemplate:
        """Text for the worked solution, which can print results too."""
        vocabulary = self.vocabulary(*extra, hidden=False)
        choices = {name: ["name"] for name in vocabulary.choices}
        return self._text(source, vocabulary, choices)

    def _text(
        self, source: str, vocabulary: Vocabulary, choices: dict[str, list[str]]
    ) -> TextTemplate:
        numbers = [*vocabulary.numbers, *vocabulary.lists]
        records = {**self._table_fields(), **choices}
        return TextTemplate(source, numbers, records, first_markup=self.source.first_markup)

    def _table_fields(self) -> dict[str, Collection[str]]:
        return {
            name: [key for key in rows[0] if all(key in row for row in rows)]
            for name, rows in self.tables.items()
        }

"""What the formulas and texts of a problem file may mention, as it is read from top to bottom."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from problemgen.problems.formula.charts import Chart
from problemgen.problems.formula.parse import Vocabulary
from problemgen.problems.model import Given, Step
from problemgen.problems.source import Source
from problemgen.problems.text import TextTemplate


@dataclass
class Scope:
    source: Source
    tables: Mapping[str, tuple[Mapping[str, str], ...]]
    givens: dict[str, Given] = field(default_factory=dict)
    charts: dict[str, Chart] = field(default_factory=dict)
    steps: dict[str, Step] = field(default_factory=dict)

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
        return Vocabulary([*givens, *numeric, *extra], choices, self.charts)

    def sheet_text(self, source: str) -> TextTemplate:
        """Text for the sheet, which can print givens but no result."""
        visible = [name for name, given in self.givens.items() if not given.hidden]
        return TextTemplate(source, visible, self._table_fields())

    def solution_text(self, source: str, *extra: str) -> TextTemplate:
        """Text for the worked solution, which can print results too."""
        vocabulary = self.vocabulary(*extra, hidden=False)
        choices = {name: ["name"] for name in vocabulary.choices}
        return TextTemplate(source, vocabulary.numbers, {**self._table_fields(), **choices})

    def _table_fields(self) -> dict[str, Collection[str]]:
        return {
            name: [key for key in rows[0] if all(key in row for row in rows)]
            for name, rows in self.tables.items()
        }

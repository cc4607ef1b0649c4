"""Reading a figure's texts and formulas. What the sheet shows may use visible givens alone."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self, TypeVar

from problemgen.errors import ProblemError
from problemgen.problems.figures.keys import SharableKeys, Show
from problemgen.problems.figures.model import Value
from problemgen.problems.formula.dimensions import dimension_of, expect_dimension
from problemgen.problems.formula.parse import parse_formula
from problemgen.problems.formula.tree import Expression, Number
from problemgen.problems.loading.scope import Scope
from problemgen.problems.text.template import TextTemplate
from problemgen.problems.toml_files import at, decode, parse_section, parse_toml
from problemgen.units import Dimension, Unit

K = TypeVar("K", bound=SharableKeys)
T = TypeVar("T")


@dataclass(frozen=True)
class Reader:
    """`own` are the names that the figure adds; `secret` are those that rest on a result."""

    scope: Scope
    show: Show
    own: Mapping[str, Dimension] = field(default_factory=dict)
    secret: frozenset[str] = frozenset()
    values: Mapping[str, Expression] = field(default_factory=dict)

    def narrowed(self, show: Show) -> Self:
        """For a part, curve or mark that has a `show` of its own."""
        if show != "both" and self.show not in (show, "both"):
            cause = f"the figure is only in the {self.show}, so this would never be seen"
            raise ProblemError(cause, place="show", remedy='Give the figure show = "both".')
        return self if show == "both" else replace(self, show=show)

    def naming(self, name: str, dimension: Dimension) -> Self:
        if not name.isidentifier() or name == "pi":
            raise ProblemError(f"{name!r} cannot be a name", remedy="Use letters, digits and _.")
        return replace(self, own={**self.own, name: dimension}, secret=self.secret - {name})

    def _with_values(self, values: Mapping[str, float | str]) -> Self:
        """Add named formulas. One that is already there stays, so a problem's own come first."""
        reader = self
        for name, source in values.items():
            if name in self.values:
                continue
            with at(f"values.{name}"):
                tree, is_secret = reader._value_tree(source)
                reader = reader.naming(name, dimension_of(tree, reader._dimensions()))
            secret = reader.secret | {name} if is_secret else reader.secret
            reader = replace(reader, secret=secret, values={**reader.values, name: tree})
        return reader

    def text(self, source: str) -> TextTemplate:
        return self._guarded(source, self.scope.sheet_text, self.scope.solution_text)

    def formula(self, source: str, wanted: Dimension) -> Expression:
        tree = self._guarded(source, self._sheet_formula, self._solution_formula)
        expect_dimension(tree, wanted, self._dimensions())
        return tree

    def value(self, source: float | str, unit: Unit) -> Value:
        return self.formula(source, unit.dimension) if isinstance(source, str) else source

    def common(self, place: str, caption: str, description: str) -> dict[str, Any]:
        """The fields that every kind of figure has."""
        fields: dict[str, Any] = {"place": place, "show": self.show, "values": self.values}
        for key, source in (("caption", caption), ("description", description)):
            with at(key):
                fields[key] = self.text(source) if source.strip() else None
        return fields

    def opened(self, keys: K) -> tuple[Self, K, str]:
        """A reader with the figure's values; the keys of the file that it uses; and their place."""
        reader, file = self._with_values(keys.values), f"{keys.use}.{keys.kind}.toml"
        if not keys.use:
            return reader, type(keys)(), ""
        with at(origin := f"use ({file})"):
            text = decode(self.scope.source.attachment(file))
            shared = parse_section(type(keys), parse_toml(text))
            if misplaced := sorted(shared.model_fields_set & {"use", "show", "kind"}):
                cause, remedy = "a shared file cannot have this", "Move it to the [[figure]]."
                raise ProblemError(cause, place=misplaced[0], remedy=remedy)
            return reader._with_values(shared.values), shared, origin

    def _guarded(
        self, source: str, for_sheet: Callable[[str], T], for_solution: Callable[[str], T]
    ) -> T:
        if self.show == "solution":
            return for_solution(source)
        try:
            return for_sheet(source)
        except ProblemError:
            for_solution(source)  # any other fault is reported as itself
            raise ProblemError(
                f"`{source}` would put a result or a hidden given on the sheet",
                remedy='Use visible givens only, or add show = "solution".',
            ) from None

    def _value_tree(self, source: float | str) -> tuple[Expression, bool]:
        if not isinstance(source, str):
            return Number(source), False
        try:
            return self._sheet_formula(source), False
        except ProblemError:
            return self._solution_formula(source), True

    def _sheet_formula(self, source: str) -> Expression:
        vocabulary = self.scope.printed_vocabulary(*self.own)
        names = [name for name in vocabulary.numbers if name not in self.secret]
        return parse_formula(source, replace(vocabulary, numbers=names))

    def _solution_formula(self, source: str) -> Expression:
        return parse_formula(source, self.scope.vocabulary(*self.own))

    def _dimensions(self) -> dict[str, Dimension]:
        variables = (*self.scope.givens.values(), *self.scope.steps.values())
        return {**{each.name: each.unit.dimension for each in variables}, **self.own}

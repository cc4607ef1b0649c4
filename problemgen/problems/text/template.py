"""The templates that make rich text from a variant's numbers.

A template is Jinja without loops, filters or calls, so that it cannot hang or reach Python.
"""

import re
from collections.abc import Callable, Collection, Mapping
from functools import cache, cached_property
from typing import Any

from jinja2 import StrictUndefined, Template, TemplateSyntaxError, nodes
from jinja2.sandbox import SandboxedEnvironment

from problemgen.errors import ProblemError, suggest
from problemgen.problems.text.markup import MARK
from problemgen.problems.text.pieces import Piece, mentions, read_pieces

_ALLOWED = (
    *(nodes.Output, nodes.TemplateData, nodes.Name, nodes.Getattr, nodes.Const, nodes.Neg),
    *(nodes.If, nodes.CondExpr, nodes.Compare, nodes.Operand, nodes.And, nodes.Or, nodes.Not),
)
_LONGEST_TEMPLATE = 20_000


class _Printed(float):
    """A number in a template: it compares as its value and prints as a mention of its name."""

    name: str

    def __str__(self) -> str:
        return f"{MARK}{self.name}{MARK}"

    @property
    def eq(self) -> str:
        return f"{MARK}={self.name}{MARK}"


class TextTemplate:
    """`numbers` are the names that it may print; `records` are those that have text fields."""

    def __init__(
        self,
        source: str,
        numbers: Collection[str],
        records: Mapping[str, Collection[str]],
        *,
        first_markup: bool = False,
    ) -> None:
        self._first_markup = first_markup
        # TeX's own brace may touch a value's, as in \frac{{{ a }}}{2}.
        self.source = re.sub(r"\{(?=\{\{\s*\w)", "{ ", source.strip())
        self.names: frozenset[str] = frozenset()
        self._is_fixed = True
        if len(source) > _LONGEST_TEMPLATE:
            raise ProblemError("the text is too long", remedy="Split the problem in two.")
        if "{{" in source or "{%" in source:
            self._inspect(numbers, records)
        self._pieces = self._render(dict.fromkeys(self.names, 0.0)) if self._is_fixed else ()

    def pieces(self, look_up: Callable[[str], Any]) -> tuple[Piece, ...]:
        """The text for one variant, whose numbers and records `look_up` gives by name."""
        if self._is_fixed:
            return self._pieces
        return self._render({name: look_up(name) for name in self.names})

    @cached_property
    def _template(self) -> Template:
        return _environment().from_string(self.source)

    def _render(self, context: dict[str, Any]) -> tuple[Piece, ...]:
        if "{{" not in self.source and "{%" not in self.source:
            return read_pieces(self.source.replace(MARK, ""), self._first_markup)
        for name, value in context.items():
            if isinstance(value, float):
                context[name] = printed = _Printed(value)
                printed.name = name
        try:
            pieces = read_pieces(self._template.render(context).strip(), self._first_markup)
        except TypeError as error:
            raise ProblemError(f"the text cannot be filled in: {error}") from None
        if any(mention.name not in self.names for mention in mentions(pieces)):
            raise ProblemError("the text holds the character U+E000", remedy="Remove it.")
        return pieces

    def _inspect(self, numbers: Collection[str], records: Mapping[str, Collection[str]]) -> None:
        try:
            tree = _environment().parse(self.source)
            found = list(tree.find_all(nodes.Node))
        except TemplateSyntaxError as error:
            raise ProblemError(f"line {error.lineno} of the text: {error.message}") from None
        except RecursionError:
            raise ProblemError("the text is nested too deeply") from None
        self.names = frozenset(node.name for node in found if isinstance(node, nodes.Name))
        for node in found:
            if not isinstance(node, _ALLOWED):
                raise ProblemError(
                    f"line {node.lineno} of the text uses Jinja's {type(node).__name__}",
                    remedy="Text may hold {{ name }}, {{ name.eq }} and {% if %}; "
                    "calculate in a step.",
                )
        if unknown := sorted(self.names - {*numbers, *records}):
            raise ProblemError(
                f"the text cannot print {unknown[0]!r}, which is not a visible given here",
                remedy=suggest(unknown[0], [*numbers, *records]),
            )
        for node in tree.find_all(nodes.Getattr):
            owner = node.node.name if isinstance(node.node, nodes.Name) else ""
            fields = records.get(owner, ["eq"] if owner else [])
            if node.attr not in fields:
                cause = f"{owner or 'that value'} has no field {node.attr!r}"
                raise ProblemError(cause, remedy=suggest(node.attr, fields))
        owners = [node.node for node in tree.find_all(nodes.Getattr)]
        for name in tree.find_all(nodes.Name):
            if name.name in records and not any(name is owner for owner in owners):
                remedy = (
                    f"Write, for example, {name.name}.{next(iter(records[name.name]), 'name')}."
                )
                raise ProblemError(f"{name.name} is not a number", remedy=remedy)
        branches = any(isinstance(n, nodes.If | nodes.CondExpr | nodes.Neg) for n in found)
        self._is_fixed = not branches and not self.names & records.keys()


@cache
def _environment() -> SandboxedEnvironment:
    # TeX is full of `{#`-like pairs, so Jinja's comments get delimiters that never occur.
    environment = SandboxedEnvironment(
        undefined=StrictUndefined, comment_start_string="\0#", comment_end_string="#\0"
    )
    environment.globals.clear()
    return environment

"""Rich text, and the templates that make it from a variant's numbers.

A template is Jinja without loops, filters or calls, so that it cannot hang or reach Python.
Its output takes `$maths$`, `*emphasis*` and a blank line between paragraphs.
"""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Any, NamedTuple

from jinja2 import StrictUndefined, Template, TemplateSyntaxError, nodes
from jinja2.sandbox import SandboxedEnvironment

from problemgen.errors import ProblemError, suggest
from problemgen.problems.symbols import plain_symbol
from problemgen.units import Unit, format_number


@dataclass(frozen=True, slots=True)
class Words:
    """Literal text. A no-break space (U+00A0) joins what must stay on one line."""

    text: str
    emphasis: bool = False


@dataclass(frozen=True, slots=True)
class Math:
    """TeX. A paragraph that holds nothing else is a displayed formula."""

    tex: str


class Amount(NamedTuple):
    """A number with its unit. `figures` is None where it is to be printed exactly."""

    value: float
    unit: Unit
    figures: int | None = None


@dataclass(frozen=True, slots=True)
class Break:
    """The end of a paragraph."""


Span = Words | Math | Amount | Break
Text = tuple[Span, ...]


@dataclass(frozen=True, slots=True)
class Mention:
    """Where a template prints a name: `{{ D }}`, or `{{ D.eq }}` for "D = 3 m"."""

    name: str
    with_symbol: bool


_MARK = "\ue000"
_MARKUP = re.compile(
    rf"{_MARK}(?P<mention>=?\w+){_MARK}|\\(?P<escaped>[$*])|\$(?P<math>[^${_MARK}]+)\$"
    r"|(?P<paragraph>\s*\n\s*\n\s*)|(?P<star>\*)|(?P<dollar>\$)"
)
_ALLOWED = (
    *(nodes.Output, nodes.TemplateData, nodes.Name, nodes.Getattr, nodes.Const, nodes.Neg),
    *(nodes.If, nodes.CondExpr, nodes.Compare, nodes.Operand, nodes.And, nodes.Or, nodes.Not),
)
_LONGEST_TEMPLATE = 20_000


class _Printed(float):
    """A number in a template: it compares as its value and prints as a mention of its name."""

    name: str

    def __str__(self) -> str:
        return f"{_MARK}{self.name}{_MARK}"

    @property
    def eq(self) -> str:
        return f"{_MARK}={self.name}{_MARK}"


class TextTemplate:
    """`numbers` are the names that it may print; `records` are those that have text fields."""

    def __init__(
        self, source: str, numbers: Collection[str], records: Mapping[str, Collection[str]]
    ) -> None:
        self.source = source.strip()
        self.names: frozenset[str] = frozenset()
        self._is_fixed = True
        if len(source) > _LONGEST_TEMPLATE:
            raise ProblemError("the text is too long", remedy="Split the problem in two.")
        if "{{" in source or "{%" in source:
            self._inspect(numbers, records)
        self._pieces = self._render(dict.fromkeys(self.names, 0.0)) if self._is_fixed else ()

    def pieces(self, look_up: Callable[[str], Any]) -> tuple[Span | Mention, ...]:
        """The text for one variant, whose numbers and records `look_up` gives by name."""
        if self._is_fixed:
            return self._pieces
        return self._render({name: look_up(name) for name in self.names})

    @cached_property
    def _template(self) -> Template:
        return _environment().from_string(self.source)

    def _render(self, context: dict[str, Any]) -> tuple[Span | Mention, ...]:
        if "{{" not in self.source and "{%" not in self.source:
            return _parse_markup(self.source.replace(_MARK, ""))
        for name, value in context.items():
            if isinstance(value, float):
                context[name] = printed = _Printed(value)
                printed.name = name
        try:
            pieces = _parse_markup(self._template.render(context).strip())
        except TypeError as error:
            raise ProblemError(f"the text cannot be filled in: {error}") from None
        if any(isinstance(piece, Mention) and piece.name not in self.names for piece in pieces):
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


@lru_cache(maxsize=4096)
def _parse_markup(source: str) -> tuple[Span | Mention, ...]:
    pieces: list[Span | Mention] = []
    emphasis = False
    position = 0

    def add_words(text: str) -> None:
        if text:
            pieces.append(Words(re.sub(r"[ \t\r\n]+", " ", text), emphasis))

    for match in _MARKUP.finditer(source):
        add_words(source[position : match.start()])
        position = match.end()
        if mention := match["mention"]:
            pieces.append(Mention(mention.lstrip("="), mention.startswith("=")))
        elif match["math"]:
            pieces.append(Math(" ".join(match["math"].split())))
        elif match["paragraph"]:
            pieces.append(Break())
        elif match["dollar"]:
            raise ProblemError(
                "a $ has no partner, or has a {{ value }} inside its maths",
                remedy=r"Close the maths before the value, and write \$ for a dollar sign.",
            )
        elif match["star"] and (emphasis or re.match(r"\S[^*]*(?<=\S)\*", source[position:])):
            emphasis = not emphasis
        else:
            add_words(match["escaped"] or "*")
    add_words(source[position:])
    return tuple(pieces)


def plain_text(text: Text) -> str:
    """The text without typesetting, for a CSV cell or the terminal."""
    return "".join(map(_plain_span, text)).replace("\xa0", " ")


def _plain_span(span: Span) -> str:
    match span:
        case Words():
            return span.text
        case Math():
            return plain_symbol(span.tex)
        case Amount():
            return f"{format_number(span.value, span.figures)} {span.unit.text}".rstrip()
    return " "

"""Rich text, and the templates that make it from a variant's numbers.

A template is Jinja without loops, filters or calls, so that it cannot hang or reach Python.
Its output takes `$maths$`, `*emphasis*`, `**bold**`, lists, and a blank line between paragraphs.
"""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Any, NamedTuple

from jinja2 import StrictUndefined, Template, TemplateSyntaxError, nodes
from jinja2.sandbox import SandboxedEnvironment

from problemgen.errors import ProblemError, suggest
from problemgen.problems.markup import MARK, plain_markup, starts_item
from problemgen.problems.symbols import plain_symbol
from problemgen.units import Unit, format_number
from problemgen.units.tex import amount_tex


@dataclass(frozen=True, slots=True)
class Words:
    """Literal text. A no-break space (U+00A0) joins what must stay on one line."""

    text: str
    emphasis: bool = False
    bold: bool = False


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
    # Its sentence has the word "gauge", so the value need not.
    is_called_gauge: bool = False


@dataclass(frozen=True, slots=True)
class MathWithValues:
    """TeX, between whose parts a template prints values."""

    parts: tuple[str | Mention, ...]


Piece = Span | Mention | MathWithValues

_MARKUP = re.compile(
    rf"{MARK}(?P<mention>=?\w+){MARK}|\\(?P<escaped>[$*])|\$(?P<math>[^$]+)\$"
    r"|(?P<paragraph>\s*\n\s*\n\s*)|(?P<stars>\*{1,3})|(?P<dollar>\$)"
)
_SENTENCE_END = re.compile(r"[.?!]\s+(?=[A-Z])|\n\s*\n")
_GAUGE = re.compile(r"\bgau?ge\b|\(g\)", re.IGNORECASE)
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
            return _parse_markup(self.source.replace(MARK, ""), self._first_markup)
        for name, value in context.items():
            if isinstance(value, float):
                context[name] = printed = _Printed(value)
                printed.name = name
        try:
            pieces = _parse_markup(self._template.render(context).strip(), self._first_markup)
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


@lru_cache(maxsize=4096)
def _parse_markup(source: str, first_markup: bool) -> tuple[Piece, ...]:
    source = source if first_markup else plain_markup(source)
    pieces: list[Piece] = []
    open_stars = position = 0

    def add_words(text: str) -> None:
        if text:
            words = re.sub(r"[ \t\r\n]+", " ", text)
            pieces.append(Words(words, bool(open_stars & 1), bool(open_stars & 2)))

    for match in _MARKUP.finditer(source):
        add_words(source[position : match.start()])
        position = match.end()
        if match["mention"]:
            pieces.append(_mention(match["mention"], match))
        elif match["math"]:
            pieces.append(_maths(match))
        elif match["paragraph"]:
            pieces.append(Break())
        elif match["dollar"]:
            remedy = r"Close the maths with another $, or write \$ for a dollar sign."
            raise ProblemError("a $ has no partner", remedy=remedy)
        elif match["stars"] and (open_stars & len(match[0]) or _opens_emphasis(match)):
            open_stars ^= len(match[0])
        else:
            add_words(match["escaped"] or match[0])
    add_words(source[position:])
    return tuple(pieces)


def _opens_emphasis(stars: re.Match[str]) -> bool:
    """Not between two factors, as in N*m or x**2."""
    before, after = stars.string[: stars.start()], stars.string[stars.end() :]
    closed = re.match(rf"\S.*?(?<=[^\s\\]){re.escape(stars[0])}", f"{after[:1]}{after}", re.DOTALL)
    return bool(closed) and not re.fullmatch(rf"[A-Za-z0-9)\]{MARK}]", before[-1:])


def _mention(marked: str, place: re.Match[str]) -> Mention:
    before = _SENTENCE_END.split(place.string[: place.start()])[-1]
    after = _SENTENCE_END.split(place.string[place.end() :])[0]
    is_called_gauge = bool(_GAUGE.search(f"{before} {after}"))
    return Mention(marked.lstrip("="), marked.startswith("="), is_called_gauge)


def _maths(match: re.Match[str]) -> Math | MathWithValues:
    parts = " ".join(match["math"].split()).split(MARK)
    if len(parts) == 1:
        return Math(parts[0])
    return MathWithValues(tuple(_mention(p, match) if i % 2 else p for i, p in enumerate(parts)))


def mentions(pieces: Iterable[Piece]) -> Iterator[Mention]:
    """The values that the pieces print, those inside maths too."""
    for piece in pieces:
        parts = piece.parts if isinstance(piece, MathWithValues) else (piece,)
        yield from (part for part in parts if isinstance(part, Mention))


def filled(pieces: Iterable[Piece], show: Callable[[Mention], Sequence[Span]]) -> Text:
    """The text, with what `show` makes of each value."""
    spans: list[Span] = []
    for piece in pieces:
        if isinstance(piece, Mention):
            spans += show(piece)
        elif isinstance(piece, MathWithValues):
            spans.append(Math("".join(_filled_tex(piece.parts, show))))
        else:
            spans.append(piece)
    return tuple(spans)


def _filled_tex(
    parts: Sequence[str | Mention], show: Callable[[Mention], Sequence[Span]]
) -> Iterator[str]:
    for before, part, after in zip(["", *parts], parts, [*parts[1:], ""], strict=False):
        if isinstance(part, str):
            yield part
            continue
        tex = "".join(map(_span_tex, show(part)))
        # Without brackets, these would read as other numbers: -3^2, 3 m^2, 5 - -3, 2 3.
        is_raised = str(after).lstrip().startswith("^") and not re.fullmatch(r"\{[\d.]+\}", tex)
        follows = r"[^=<>(\[{,&\s]\s*$" if tex.startswith("{-") else r"(?<![\^_\d])\d+\s*$"
        is_joined = re.search(follows, str(before)) or (not before and part is not parts[1])
        yield rf"\left({tex}\right)" if is_raised or is_joined else tex


def _span_tex(span: Span) -> str:
    match span:
        case Math():
            return span.tex
        case Amount():
            return amount_tex(*span)
        case Words():
            return re.sub(r"[^\W\d]+", r"\\text{\g<0>}", span.text).replace("\xa0", "~")
    return " "


def ends_in_block(text: Text) -> bool:
    """Whether it ends with a list or a displayed formula, so that no sentence can run on."""
    starts = [index + 1 for index, span in enumerate(text) if isinstance(span, Break)]
    match text[starts[-1] :] if starts else ():
        case [Math()]:
            return True
        case [Words(words), *_]:
            return starts_item(words)
    return False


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

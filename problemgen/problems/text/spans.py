"""Rich text: words, maths and amounts, as every medium receives them."""

from dataclasses import dataclass
from typing import NamedTuple

from problemgen.problems.text.markup import starts_item
from problemgen.problems.text.symbols import plain_symbol
from problemgen.units import Unit, format_number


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

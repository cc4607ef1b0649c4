"""What a document says, in reading order. A setter adds no word of its own, and reorders nothing.

Blocks compare by value, so that a setter lays out only once what many students share.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from problemgen.problems.model import AnswerKind
from problemgen.problems.text import Text
from problemgen.typeset.box import Box

Inline = Text | str  # a plain string is shown exactly as it was typed


class Block:
    __slots__ = ()


class Field(NamedTuple):
    """One with no `value` is a line to write on."""

    name: str
    value: str
    strong: bool = False


@dataclass(frozen=True, slots=True)
class Title(Block):
    """`above` and `aside` stand over it. The first of the `fields` under it has the most room."""

    text: str
    above: str = ""
    aside: str = ""
    fields: tuple[Field, ...] = ()


@dataclass(frozen=True, slots=True)
class Heading(Block):
    """A title has level 1."""

    number: str
    text: str
    aside: str = ""
    level: int = 2


@dataclass(frozen=True, slots=True)
class Paragraph(Block):
    text: Inline
    kind: Literal["statement", "instruction", "note", "footnote"]


@dataclass(frozen=True, slots=True)
class Terms(Block):
    """Short texts, each after a word or two that says what it is about."""

    rows: tuple[tuple[str, str], ...]


@dataclass(frozen=True, slots=True)
class Table(Block):
    """The first row is its heading."""

    rows: tuple[tuple[Inline, ...], ...]
    caption: Inline = ""


class Description(NamedTuple):
    """All that a picture shows, in words and in tables of its points."""

    text: Text
    tables: tuple[Table, ...] = ()


class Figure(NamedTuple):
    drawing: Box
    caption: Text
    description: Description


@dataclass(frozen=True, slots=True)
class Figures(Block):
    figures: tuple[Figure, ...]


class Option(NamedTuple):
    letter: str
    text: Text


class Part(NamedTuple):
    """A question with its answer field. `hint` says in a word what to write, after the unit."""

    label: str
    question: Text
    points: str
    unit: Text = ()
    hint: str = ""
    options: tuple[Option, ...] = ()
    # The answer field in words, for those who cannot see it.
    spoken: str = ""
    kind: AnswerKind = "number"


@dataclass(frozen=True, slots=True)
class Parts(Block):
    parts: tuple[Part, ...]


class Equation(NamedTuple):
    """The TeX of `sides` that are equal, after the words `lead`. An answer is its last side."""

    sides: tuple[str, ...]
    lead: str = ""
    is_answer: bool = False

    @property
    def tex(self) -> str:
        return " = ".join(self.sides)


class Step(NamedTuple):
    """Its `label` is that of the part which it answers, if any."""

    prose: tuple[Text, ...]
    equations: tuple[Equation, ...]
    label: str = ""
    chosen: Option | None = None
    reasons: tuple[Text, ...] = ()


@dataclass(frozen=True, slots=True)
class Working(Block):
    """A part's question, and the steps that lead to its answer."""

    label: str
    question: Text
    steps: tuple[Step, ...]


class Result(NamedTuple):
    """`expected` is None where it is withheld."""

    label: str
    question: Text
    submitted: str
    expected: Text | None
    verdict: str
    verdict_word: str
    points: str
    remark: str


@dataclass(frozen=True, slots=True)
class Results(Block):
    columns: tuple[str, ...]
    rows: tuple[Result, ...]


class Entry(NamedTuple):
    """`anchor` is that of the section to which it leads."""

    number: str
    title: str
    aside: str
    anchor: str


@dataclass(frozen=True, slots=True)
class Contents(Block):
    heading: str
    entries: tuple[Entry, ...]


@dataclass(frozen=True, slots=True)
class Section:
    """On paper, `continued` heads each further page, and `head` runs above the pages."""

    blocks: tuple[Block, ...]
    new_page: bool = False
    continued: Heading | None = None
    head: tuple[str, str] | None = None
    anchor: str = ""


@dataclass(frozen=True, slots=True)
class Document:
    """`page_number` is a format for a page's number and the count of pages."""

    title: str
    paper_size: str
    sections: tuple[Section, ...]
    foot: str
    page_number: str
    # A student works from a statement, its figure and its parts at once.
    keeps_sections_whole: bool = False
    language: str = "en"

"""What a student's documents share: the head of the first page, and the running head and foot."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from problemgen.course.paper import Paper
from problemgen.documents.wording import words
from problemgen.render.pdf.file import Document
from problemgen.render.pdf.flow import Block, Flow, line_blocks
from problemgen.render.pdf.page import (
    BODY,
    HAIRLINE,
    SMALL,
    TITLE,
    Frame,
    running_foot,
    running_head,
    spread,
)
from problemgen.typeset.box import Box, gap, overlay, rule, stack
from problemgen.typeset.text.lines import line, paragraphs

_VALUE = 11.5
_GUTTER = 22.0


@lru_cache(maxsize=64)
def title_blocks(title: str, above: str, aside: str, width: float) -> Sequence[Block]:
    """A title over a heavy rule, with a line of text at the left and right above it."""
    right = stack(paragraphs(aside, BODY, width * 0.45), align=1)
    left = stack(paragraphs(above, BODY, width - right.width - _GUTTER))
    lines = [spread(left, right, width), *paragraphs(title, TITLE, width, "bold")]
    return [*line_blocks(lines, kept=True), Block(rule(width, 1.2), 1.0, kept=True)]


def masthead(paper: Paper, aside: str, width: float, *more: tuple[str, str]) -> list[Block]:
    """The title, then whose sheet this is, then the heading and value of any `more` fields."""
    fields = [(words("student_id"), paper.student_id), (words("sheet"), paper.code)]
    boxes = [_field(heading, paragraphs(value, _VALUE, width / 4.5)) for heading, value in fields]
    boxes += [_field(heading, [line(value, _VALUE, "bold")]) for heading, value in more]
    room = width - sum(box.width + _GUTTER for box in boxes)
    placed, x = [(_field(words("name"), _name(paper.student_name, room)), 0.0, 0.0)], room
    for box in boxes:
        placed.append((box, x + _GUTTER, 0.0))
        x += _GUTTER + box.width
    return [
        *title_blocks(paper.title, paper.course, aside, width),
        Block(overlay(placed), 6.0, kept=True),
        Block(rule(width, HAIRLINE), 3.0),
    ]


def _name(name: str, width: float) -> Sequence[Box]:
    if not name.strip():
        return [
            overlay([(gap(width, 18.0), 0.0, 0.0), (rule(width, HAIRLINE), 0.0, 0.0)])._replace(
                depth=4.0
            )
        ]
    # As a paragraph, a name that reads from the right would stand far from its heading.
    one_line = line(name, _VALUE, "bold")
    return [one_line] if one_line.width <= width else paragraphs(name, _VALUE, width, "bold")


def _field(heading: str, value: Sequence[Box]) -> Box:
    lines = [value[0]._replace(height=max(value[0].height, 12.0)), *value[1:]] if value else []
    return stack([line(heading, SMALL - 1, "italic"), *lines])


def note_blocks(notes: Iterable[str], size: float, width: float) -> list[Block]:
    """A short paragraph for each note."""
    return [block for note in notes for block in line_blocks(paragraphs(note, size, width), 4.0)]


def student_document(paper: Paper, kind: str, frame: Frame, flow: Flow) -> Document:
    """The flow's pages, each of which says whose it is. `kind` is empty for the sheet itself."""
    title = " · ".join(filter(None, [paper.title, kind]))
    head = running_head(title, paper.student_name or paper.student_id, frame.width)
    code = f"{words('sheet')} {paper.code}"
    columns = flow.pages()
    pages = (
        frame.page(
            column,
            head if number > 1 else None,
            running_foot(code, number, len(columns), frame.width),
        )
        for number, column in enumerate(columns, start=1)
    )
    return Document(tuple(pages), title)

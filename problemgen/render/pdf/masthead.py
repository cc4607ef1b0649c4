"""The head of a first page: the title, and whose document this is."""

from collections.abc import Sequence
from functools import lru_cache

from problemgen.documents import model
from problemgen.render.pdf.flow import Block, line_blocks
from problemgen.render.pdf.page import BODY, HAIRLINE, SMALL, TITLE, WIDTH, spread
from problemgen.typeset.box import Box, gap, overlay, rule, stack, within
from problemgen.typeset.marks import Role
from problemgen.typeset.text.lines import line, paragraphs

_VALUE = 11.5
_GUTTER = 22.0


def title_blocks(title: model.Title) -> Sequence[Block]:
    blocks = _title(title.text, title.above, title.aside)
    if not title.fields:
        return blocks
    first, *others = title.fields
    boxes = [_field(field, WIDTH / 4.5 if not field.strong else WIDTH) for field in others]
    x = WIDTH - sum(box.width + _GUTTER for box in boxes)
    placed = [(_field(first, x), 0.0, 0.0)]
    for box in boxes:
        placed.append((box, x + _GUTTER, 0.0))
        x += _GUTTER + box.width
    return [*blocks, Block(overlay(placed), 6.0, kept=True), Block(rule(WIDTH, HAIRLINE), 3.0)]


@lru_cache(maxsize=64)
def _title(title: str, above: str, aside: str) -> Sequence[Block]:
    """A title over a heavy rule, with a line of text at the left and right above it."""

    def note(text: str, width: float, align: float) -> Box:
        box = stack(paragraphs(text, BODY, width), align=align)
        return within(Role("P"), box) if text else box

    right = note(aside, WIDTH * 0.45, align=1)
    left, role = note(above, WIDTH - right.width - _GUTTER, align=0), Role("H1")
    lines = [within(role, each) for each in paragraphs(title, TITLE, WIDTH, "bold")]
    blocks = line_blocks([spread(left, right, WIDTH), *lines], kept=True)
    return [*blocks, Block(rule(WIDTH, 1.2), 1.0, kept=True)]


def _field(field: model.Field, width: float) -> Box:
    first, *rest = _value(field, width)
    name = line(field.name, SMALL - 1, "italic", spaced=True)
    return within(Role("P"), stack([name, first._replace(height=max(first.height, 12.0)), *rest]))


def _value(field: model.Field, width: float) -> Sequence[Box]:
    if not field.value:
        blank = overlay([(gap(width, 18.0), 0.0, 0.0), (rule(width, HAIRLINE), 0.0, 0.0)])
        return [blank._replace(depth=4.0)]
    if not field.strong:
        return paragraphs(field.value, _VALUE, width)
    # As a paragraph, a name that reads from the right would stand far from its heading.
    one_line = line(field.value, _VALUE, "bold")
    return [one_line] if one_line.width <= width else paragraphs(field.value, _VALUE, width, "bold")

"""Headings, paragraphs and plain tables on paper."""

from collections.abc import Sequence
from functools import lru_cache

from problemgen.documents import model
from problemgen.problems.text import Words
from problemgen.render.pdf.flow import Block, all_within, line_blocks
from problemgen.render.pdf.page import (
    BODY,
    HAIRLINE,
    HEADING,
    LABEL_WIDTH,
    NOTE,
    SMALL,
    WIDTH,
    labelled,
    spread,
)
from problemgen.typeset.box import Box, fitted, overlay, row, rule, stack, within
from problemgen.typeset.marks import Decoration, Role
from problemgen.typeset.text.lines import line, paragraphs

_CELL_GAP = 18.0
_SIZES = {"instruction": BODY, "note": NOTE, "footnote": SMALL}


@lru_cache(maxsize=1024)
def heading_blocks(heading: model.Heading) -> Sequence[Block]:
    """A numbered title over a rule, with a few words at the right."""
    aside = (
        within(Role("P"), fitted(line(heading.aside, SMALL), WIDTH / 2))
        if heading.aside
        else line("", SMALL)
    )
    room = WIDTH - LABEL_WIDTH - aside.width - 12
    title, role = (
        paragraphs((Words(heading.text),), HEADING, room, "bold"),
        Role(f"H{heading.level}"),
    )
    *lines, last = (within(role, each) for each in labelled(heading.number, title, HEADING))
    last = overlay([(spread(last, aside, WIDTH), 0.0, 0.0), (rule(WIDTH, HAIRLINE), 0.0, -5.0)])
    return line_blocks([*lines, last], 18.0, whole=True, kept=True)


@lru_cache(maxsize=1024)
def continued_block(heading: model.Heading) -> Block:
    """It heads a page, so it is furniture: the heading itself has been read already."""
    aside = line(f"({heading.aside})", BODY, "italic")
    title = fitted(
        line((Words(heading.text),), BODY, "bold"), WIDTH - LABEL_WIDTH - aside.width - 4
    )
    (box,) = labelled(heading.number, [row([title, aside], 4.0)])
    return Block(box.showing(Decoration(box.mark)))


def paragraph_blocks(paragraph: model.Paragraph) -> Sequence[Block]:
    if paragraph.kind == "statement":
        lines = paragraphs(paragraph.text, BODY, WIDTH - LABEL_WIDTH, justify=True)
        blocks = line_blocks(lines, 5.0, LABEL_WIDTH, kept=len(lines) < 3)
    else:
        blocks = line_blocks(paragraphs(paragraph.text, _SIZES[paragraph.kind], WIDTH), 4.0)
    return all_within(Role("P"), blocks)


@lru_cache(maxsize=16)
def terms_blocks(terms: model.Terms) -> Sequence[Block]:
    names = [line(name, SMALL, "bold") for name, _ in terms.rows]
    indent = max(name.width for name in names) + 10
    rows = []
    for name, (_, text) in zip(names, terms.rows, strict=True):
        body = within(Role("LBody"), stack(paragraphs(text, SMALL, WIDTH - indent)))
        rows.append(
            within(Role("LI"), overlay([(within(Role("Lbl"), name), 0, 0), (body, indent, 0)]))
        )
    return [Block(within(Role("L"), stack(rows, 2.0)), 6.0)]


def table_blocks(table: model.Table) -> Sequence[Block]:
    """A table with a rule above and below its heading and one at its foot."""
    cells = [[line(cell, BODY) for cell in cells] for cells in table.rows]
    widths = [max(cell.width for cell in column) + _CELL_GAP for column in zip(*cells, strict=True)]
    rows = [
        fitted(_table_row(each, widths, number == 0, number == len(cells) - 1), WIDTH)
        for number, each in enumerate(cells)
    ]
    *blocks, last = line_blocks(rows, 8.0, (WIDTH - rows[0].width) / 2, whole=True)
    last = last._replace(box=last.box._replace(depth=last.box.depth + 3))
    return all_within(Role("Table"), [*blocks, last])


def _table_row(cells: Sequence[Box], widths: Sequence[float], is_first: bool, is_last: bool) -> Box:
    placed, x = [], 0.0
    for cell, room in zip(cells, widths, strict=True):
        role = Role("TH", heads="Column") if is_first else Role("TD")
        placed.append((within(role, cell), x + ((room - cell.width) if x else _CELL_GAP) / 2, 0.0))
        x += room
    box = within(Role("TR"), overlay(placed, x))
    top, bottom = box.height + 3.5, box.depth + 2.5
    rules = [(rule(x, 0.8), 0.0, top)] if is_first else []
    if is_first or is_last:
        rules.append((rule(x, HAIRLINE if is_first else 0.8), 0.0, -bottom))
    return overlay([(box._replace(height=top, depth=bottom), 0.0, 0.0), *rules])

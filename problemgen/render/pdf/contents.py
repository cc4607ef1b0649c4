"""A table of contents on paper, with page numbers and links."""

from collections.abc import Mapping

from problemgen.documents import model
from problemgen.problems.text import Words
from problemgen.render.pdf.flow import Block, all_within
from problemgen.render.pdf.page import BODY, HEADING, LABEL_WIDTH, SMALL, WIDTH, spread
from problemgen.typeset.box import Box, fitted, overlay, within
from problemgen.typeset.marks import Linked, Role
from problemgen.typeset.text.lines import line

_ASIDE = 0.58 * WIDTH


def contents_blocks(contents: model.Contents, anchors: Mapping[str, int]) -> list[Block]:
    heading = within(Role("H2"), fitted(line(contents.heading, HEADING, "bold"), WIDTH))
    lines = [Block(_entry(each, anchors.get(each.anchor, 0)), 4.0) for each in contents.entries]
    return [Block(heading, 12.0, kept=True), *all_within(Role("TOC"), lines)]


def _entry(entry: model.Entry, page: int) -> Box:
    cells = [
        (line(entry.number, BODY), 0.0, 0.0),
        (fitted(line((Words(entry.title),), BODY), _ASIDE - LABEL_WIDTH - 8), LABEL_WIDTH, 0.0),
        (fitted(line(entry.aside, SMALL, "italic"), WIDTH - _ASIDE - 26), _ASIDE, 0.0),
    ]
    box = within(Role("TOCI"), spread(overlay(cells), line(str(page + 1), BODY), WIDTH))
    return box.showing(Linked(box.mark, (0.0, -4.0, WIDTH, 9.0), page))

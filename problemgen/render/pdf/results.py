"""The table of verdicts in a student's feedback, on paper."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from problemgen.documents import model
from problemgen.problems.text import Text
from problemgen.render.pdf.flow import Block, all_within, line_blocks
from problemgen.render.pdf.page import LABEL_WIDTH, NOTE, SMALL, WIDTH, labelled, spread
from problemgen.typeset.box import EMPTY, Box, overlay, row, rule, stack, within
from problemgen.typeset.drawing import Drawing
from problemgen.typeset.marks import Pen, Role
from problemgen.typeset.text.lines import line, paragraphs

_GUTTER = 8.0
# Where each column but the last starts, by the number of columns.
_STARTS = {5: (0.0, 184.0, 276.0, 362.0), 4: (0.0, 240.0, 362.0)}
_SIGNS: dict[str, list[list[tuple[float, float]]]] = {
    "correct": [[(0.3, 3), (2.5, 0.4), (7, 6.3)]],
    "carried": [[(0.3, 3.2), (7, 3.2)], [(4.3, 5.8), (7, 3.2), (4.3, 0.6)]],
    "wrong": [[(0.8, 0.4), (6.4, 6)], [(0.8, 6), (6.4, 0.4)]],
    "blank": [[(1, 3), (6.2, 3)]],
    "unreadable": [[(3.6, 6.3), (3.6, 2.6)], [(3.6, 0.5), (3.6, 0.4)]],
}
_RULE = Block(rule(WIDTH, 0.3, 0.7), 2.5, kept=True)


def results_blocks(results: model.Results) -> list[Block]:
    blocks = [Block(_heads(results.columns), 5.0, kept=True)]
    for result in results.rows:
        blocks += [_RULE, *_result(result, _STARTS[len(results.columns)])]
    return all_within(Role("Table"), blocks)


def _row(cells: Sequence[Box], starts: Sequence[float]) -> Box:
    left = overlay((cell, x, 0.0) for cell, x in zip(cells, starts, strict=False))
    return spread(left, cells[-1], WIDTH)


@lru_cache(maxsize=4)
def _heads(columns: tuple[str, ...]) -> Box:
    cells = [within(Role("TH", heads="Column"), line(c, SMALL - 1, "italic")) for c in columns]
    return within(Role("TR"), _row(cells, _STARTS[len(columns)]))


def _result(result: model.Result, starts: Sequence[float]) -> list[Block]:
    first, *widths = (end - start - _GUTTER for start, end in pairwise(starts))
    question, above = _question(result.label, result.question, first)
    texts = zip((result.submitted, result.expected or ()), widths, strict=False)
    cells = [stack(paragraphs(text, NOTE, width)) for text, width in texts]
    cells += [_verdict(result.verdict, result.verdict_word), line(result.points, NOTE)]
    last = _row([question, *(within(Role("TD"), cell) for cell in cells)], starts)
    remark = paragraphs(result.remark, NOTE, WIDTH - LABEL_WIDTH, "italic")
    below = all_within(Role("TD", columns=len(starts) + 1), line_blocks(remark, 1.0, LABEL_WIDTH))
    return [
        *all_within(Role("TR"), line_blocks([*above, last], 2.5, whole=True, kept=bool(below))),
        *all_within(Role("TR"), below),
    ]


@lru_cache(maxsize=2048)
def _question(label: str, text: Text, room: float) -> tuple[Box, list[Box]]:
    """The question in its column or, if it is long, as lines across the table above its row."""
    role, lines = Role("TH", heads="Row"), paragraphs(text, NOTE, room - LABEL_WIDTH)
    if len(lines) <= 3:
        return within(role, stack(labelled(label, lines, NOTE))), []
    lines = labelled(label, paragraphs(text, NOTE, WIDTH - LABEL_WIDTH), NOTE)
    return EMPTY, [within(role, each) for each in lines]


@lru_cache(maxsize=8)
def _verdict(verdict: str, word: str) -> Box:
    sign = Drawing(7.3, 6.6)
    for stroke in _SIGNS[verdict]:
        sign.polyline(stroke, Pen(1.1, rounded=True))
    is_lost = verdict in ("wrong", "unreadable")
    return row([sign.box(), line(word, NOTE, "bold" if is_lost else "regular")], 4.0)

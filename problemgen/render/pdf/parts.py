"""Parts on paper: each with its label, question, options, answer line, unit and points."""

from collections.abc import Sequence
from functools import lru_cache

from problemgen.documents import model
from problemgen.render.pdf.flow import Block, all_within, line_blocks
from problemgen.render.pdf.page import BODY, HAIRLINE, LABEL_WIDTH, SMALL, WIDTH, label_box, spread
from problemgen.typeset.box import Box, fitted, gap, overlay, row, rule, stack, within
from problemgen.typeset.marks import Content, Role, Within
from problemgen.typeset.text.lines import line, paragraphs

_LINE, _UNIT, _POINTS = 72.0, 52.0, 40.0
# A formula has a longer line, under its question.
_FORMULA_LINE = 260.0
_ANSWER = _LINE + 4 + _UNIT + _POINTS
_GUTTER = 12.0
_SPACE = 7.0  # between parts, which leaves room to write on the line
_LETTER = 17.0
_OPTION_GAP = 20.0
_MOST_IN_A_COLUMN = 8
_ROOM = WIDTH - LABEL_WIDTH


def parts_blocks(parts: model.Parts) -> list[Block]:
    blocks: list[Block] = []
    for part in parts.parts:
        if part is parts.parts[-1] and blocks:
            blocks[-1] = blocks[-1]._replace(kept=True)  # alone overleaf, it could be missed
        blocks += _part(part)
    return all_within(Role("L"), blocks)


def option_box(option: model.Option, width: float, tagged: bool = False) -> Box:
    """If `tagged`, it is an item of a list."""
    letter = line(f"{option.letter}.", BODY, "bold", spaced=True)
    indent = max(_LETTER, letter.width + 3)
    body = stack(paragraphs(option.text, BODY, width - indent))
    if tagged:
        letter, body = within(Role("Lbl"), letter), within(Role("LBody"), body)
    box = overlay([(letter, 0.0, 0.0), (body, indent, 0.0)])
    return within(Role("LI"), box) if tagged else box


@lru_cache(maxsize=2048)
def _part(part: model.Part) -> Sequence[Block]:
    """Its lines are kept on one page, with the answer beside the last if there is room for it."""
    body = Role("LBody")
    lines = [overlay([(within(body, box), LABEL_WIDTH, 0.0)]) for box in _lines(part)]
    lines[0] = overlay(
        [(within(Role("Lbl"), label_box(part.label)), 0.0, 0.0), (lines[0], 0.0, 0.0)]
    )
    is_clear = all(each.width + _GUTTER <= WIDTH - _ANSWER + 0.01 for each in lines[-2:])
    if part.kind == "formula":
        beside = gap(0.0, 2 * BODY + _SPACE)
    else:
        beside = lines.pop() if is_clear else gap(0.0, BODY + _SPACE)
    last = spread(beside, within(body, _answer_line(part)), WIDTH)
    return all_within(Role("LI"), line_blocks([*lines, last], _SPACE, whole=True))


def _lines(part: model.Part) -> Sequence[Box]:
    if not part.options and part.kind != "formula":
        beside = paragraphs(part.question, BODY, _ROOM - _ANSWER - _GUTTER)
        if len(beside) <= 3:
            return beside or [gap()]
    lines = paragraphs(part.question, BODY, _ROOM, justify=True)
    options = [option_box(option, _ROOM, tagged=True) for option in part.options]
    role = Role("L")
    return [*lines, *(within(role, box._replace(height=box.height + 2)) for box in _rows(options))]


def _rows(options: Sequence[Box]) -> Sequence[Box]:
    """All on one line if they fit; or else in columns if they are many, or one under another."""
    if options and (together := row(options, _OPTION_GAP)).width <= _ROOM:
        return [together]
    if len(options) <= _MOST_IN_A_COLUMN:
        return options
    pitch = max(option.width for option in options) + _OPTION_GAP
    across = max(1, int((_ROOM + _OPTION_GAP) // pitch))
    return [
        overlay((box, pitch * n, 0.0) for n, box in enumerate(options[start : start + across]))
        for start in range(0, len(options), across)
    ]


def _answer_line(part: model.Part) -> Box:
    worth = line(part.points, SMALL)
    unit = [line(part.unit, BODY)] * bool(part.unit) + [line(part.hint, SMALL, "italic")] * bool(
        part.hint
    )
    fitting = fitted(row(unit, 3.0), _ANSWER - _LINE - 8 - worth.width)
    length = _FORMULA_LINE if part.kind == "formula" else _LINE
    blank = overlay([(rule(length, HAIRLINE), 0.0, -2.0), (fitting, length + 4, 0.0)])
    box = spread(blank, worth, _ANSWER - _LINE + length)
    return box.showing(Within(Content(box.mark), Role("Span", f"{part.spoken}. {part.points}.")))

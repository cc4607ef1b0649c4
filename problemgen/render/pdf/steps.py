"""The steps of one problem's worked solution."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from problemgen.documents.wording import words
from problemgen.problems.solution.steps import Equation, Working, worked_steps
from problemgen.problems.text import Math, Span, Text, Words
from problemgen.problems.variants.variant import Variant
from problemgen.render.pdf.equations import equation_lines, equation_tex, framed
from problemgen.render.pdf.flow import Block, line_blocks
from problemgen.render.pdf.page import BODY, LABEL_WIDTH, SMALL, labelled, spread
from problemgen.render.pdf.parts import option_box
from problemgen.typeset.box import Box, overlay, stack
from problemgen.typeset.text.lines import line, paragraphs

_INDENT = LABEL_WIDTH + 14  # of equations
_TAG_WIDTH = 30.0  # kept clear at the right for a result's label


def step_blocks(
    variant: Variant, labels: Mapping[str, str], figures: int, width: float
) -> list[Block]:
    """Each part's question, then the steps that lead to it. `labels` is by the step's name."""
    blocks: list[Block] = []
    leading_up: list[Block] = []
    for working in worked_steps(variant, figures):
        name = working.step.name
        leading_up += _step(variant, working, labels.get(name, ""), width)
        if name in labels:
            blocks += _question(labels[name], variant.question(name), width)
            blocks += [leading_up[0]._replace(space=2.0), *leading_up[1:]]
            leading_up = []
    return blocks + leading_up


@lru_cache(maxsize=1024)
def _question(label: str, text: Text, width: float) -> Sequence[Block]:
    lines = paragraphs(text, BODY, width - LABEL_WIDTH, "italic")
    return line_blocks(labelled(label, lines), 10.0, kept=True)


def _step(variant: Variant, working: Working, label: str, width: float) -> list[Block]:
    blocks = [*_prose(working.why, width, 6.0)]
    if working.conversions:
        blocks += _prose(_conversions(working.conversions), width, 0.0 if blocks else 6.0)
    room = width - _INDENT - _TAG_WIDTH
    is_choice = bool(working.step.options)
    lines: list[Box] = []
    for equation in working.equations:
        is_result = equation is working.equations[-1] and not is_choice
        boxes = equation_lines(equation, room, boxed=is_result and bool(label))
        if is_result and working.solved:
            lead = line(words("solving"), BODY)
            boxes[0] = overlay([(lead, 0.0, 0.0), (boxes[0], lead.width + 8, 0.0)])
        lines += boxes
    if is_choice:
        lines.append(_chosen(variant, working.step.name, room, bool(label)))
    if label:
        lines[-1] = spread(lines[-1], line(f"({label})", SMALL, "bold"), width - _INDENT)
    blocks += [Block(_padded(box), 4.0, _INDENT, kept=box is not lines[-1]) for box in lines]
    if is_choice:
        for reason in _reasons(variant, working.step.name):
            blocks += _prose(reason, width, 3.0, kept=False)
    return blocks


def _reasons(variant: Variant, name: str) -> list[Text]:
    """Why the right option is right, then why each other one is wrong."""
    right = variant.right_option(name)
    reasons = [variant.text(right.why)] if right.why else []
    for letter, option in variant.options(name):
        if option.why and option is not right:
            lead = Words(words("not_option", letter), emphasis=True)
            text = variant.text(option.text)
            reasons.append((lead, Words(" ("), *text, Words("). "), *variant.text(option.why)))
    return reasons


def _padded(box: Box) -> Box:
    return Box(box.ops, box.width, max(box.height, 8.0), max(box.depth, 3.0), box.needs)


@lru_cache(maxsize=1024)
def _prose(text: Text, width: float, space: float, kept: bool = True) -> Sequence[Block]:
    lines = paragraphs(text, BODY, width - LABEL_WIDTH, justify=True)
    return line_blocks(lines, space, LABEL_WIDTH, kept)


def _conversions(conversions: tuple[Equation, ...]) -> Text:
    spans: list[Span] = []
    for conversion in conversions:
        spans += [
            Words("; " if spans else words("converting") + " "),
            Math(equation_tex(conversion)),
        ]
    return (*spans, Words("."))


def _chosen(variant: Variant, name: str, width: float, is_asked: bool) -> Box:
    letter, text = right_choice(variant, name)
    if not is_asked:
        return stack(paragraphs(text, BODY, width))
    return framed(option_box(letter, text, width - 10))


def right_choice(variant: Variant, name: str) -> tuple[str, Text]:
    """The right option's letter on this student's sheet, and its text."""
    right = variant.right_option(name)
    letter = next(letter for letter, option in variant.options(name) if option is right)
    return letter, variant.text(right.text)

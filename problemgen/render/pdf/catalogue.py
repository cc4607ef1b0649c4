"""Problems as an instructor previews them: some variants of each, as asked and then as solved."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from problemgen.course.paper import Part, Question, part_label
from problemgen.documents.wording import words
from problemgen.problems.model import Problem
from problemgen.problems.text import Words
from problemgen.problems.tolerance import DEFAULT_TOLERANCE
from problemgen.problems.variants.variant import Variant
from problemgen.render.pdf.file import Bookmark, Document, Link
from problemgen.render.pdf.flow import Block, Flow
from problemgen.render.pdf.masthead import title_blocks
from problemgen.render.pdf.page import (
    BODY,
    HEADING,
    LABEL_WIDTH,
    SMALL,
    Frame,
    running_foot,
    running_head,
    spread,
)
from problemgen.render.pdf.problem import asked_blocks, heading_blocks, solved_blocks
from problemgen.typeset.box import Box, Placed, fitted, overlay
from problemgen.typeset.text.lines import line


class _Entry(NamedTuple):
    """A problem, and its first page counted from the first problem's."""

    number: int
    problem: Problem
    page: int


def preview_document(
    variants: Sequence[Sequence[Variant]], *, paper_size: str, solutions: bool = True
) -> Document:
    """`variants` holds some of each problem. Several problems get contents and bookmarks."""
    frame = Frame.named(paper_size)
    topics: dict[str, list[Sequence[Variant]]] = {}
    for group in variants:
        topics.setdefault(_topic(group[0].problem), []).append(group)

    flow = Flow(frame.height)
    entries: list[_Entry] = []
    for number, group in enumerate((g for groups in topics.values() for g in groups), start=1):
        entries.append(
            _Entry(number, group[0].problem, _add_problem(flow, number, group, frame, solutions))
        )
    columns = flow.pages()

    several = len(entries) > 1
    title = words("catalogue" if several else "preview")
    # The contents take as many pages whatever numbers they show.
    offset = len(_contents(entries, 0, frame)[0]) if several else 0
    contents, links = _contents(entries, offset, frame) if several else ([], [])
    pages = []
    for index, column in enumerate(contents + columns):
        foot = running_foot(title, index + 1, offset + len(columns), frame.width)
        if index < offset:
            pages.append(frame.page(column, None, foot)._replace(links=links[index]))
            continue
        problem = [entry.problem for entry in entries if entry.page <= index - offset][-1]
        pages.append(
            frame.page(column, running_head(_topic(problem), problem.id, frame.width), foot)
        )
    return Document(tuple(pages), title, _bookmarks(entries, offset) if several else ())


def _topic(problem: Problem) -> str:
    topic = problem.topic.replace("-", " ").replace("_", " ")
    return topic[:1].upper() + topic[1:] or words("no_topic")


def _add_problem(
    flow: Flow, number: int, variants: Sequence[Variant], frame: Frame, solutions: bool
) -> int:
    """Add a problem from a new page, and return that page's number."""
    width, pages = frame.width, []
    for count, variant in enumerate(variants, start=1):
        tolerances = variant.problem.tolerances()
        parts = tuple(
            Part(part_label(number, position), name, 1.0, tolerances.get(name))
            for position, name in enumerate(variant.parts)
        )
        question = Question(number, variant, parts)
        aside = words("variant", count, len(variants)) if len(variants) > 1 else ""
        heading = heading_blocks(str(number), variant.problem.title, aside, width)
        asked = [*heading, *asked_blocks(question, DEFAULT_TOLERANCE, width)]
        pages.append(flow.add(asked, new_page=count == 1))
        if solutions:
            heading = heading_blocks("", words("solution"), aside, width)
            flow.add([*heading, *solved_blocks(question, width)])
    return pages[0]


def _by_topic(entries: Sequence[_Entry]) -> dict[str, list[_Entry]]:
    return {topic: list(group) for topic, group in groupby(entries, lambda e: _topic(e.problem))}


def _contents(
    entries: Sequence[_Entry], offset: int, frame: Frame
) -> tuple[list[list[Placed]], list[tuple[Link, ...]]]:
    """The pages of the contents, and the links on each."""
    width = frame.width
    flow = Flow(frame.height)
    flow.add(title_blocks(words("catalogue"), "", words("contents", len(entries)), width))
    targets: dict[Box, int] = {}
    for topic, group in _by_topic(entries).items():
        blocks = [Block(fitted(line(topic, HEADING, "bold"), width), 12.0, kept=True)]
        for entry in group:
            box = _contents_line(entry, offset + entry.page + 1, width)
            targets[box] = offset + entry.page
            blocks.append(Block(box, 4.0))
        flow.add(blocks)
    columns = flow.pages()
    links = [
        tuple(
            Link(
                (frame.left, frame.top + y - 4, frame.left + width, frame.top + y + 9), targets[box]
            )
            for box, _, y in column
            if box in targets
        )
        for column in columns
    ]
    return columns, links


def _contents_line(entry: _Entry, page: int, width: float) -> Box:
    middle = 0.58 * width
    cells = [
        (line(str(entry.number), BODY), 0.0, 0.0),
        (
            fitted(line((Words(entry.problem.title),), BODY), middle - LABEL_WIDTH - 8),
            LABEL_WIDTH,
            0.0,
        ),
        (fitted(line(entry.problem.id, SMALL, "italic"), width - middle - 26), middle, 0.0),
    ]
    return spread(overlay(cells), line(str(page), BODY), width)


def _bookmarks(entries: Sequence[_Entry], offset: int) -> tuple[Bookmark, ...]:
    return tuple(
        Bookmark(
            topic,
            offset + group[0].page,
            tuple(Bookmark(entry.problem.title, offset + entry.page) for entry in group),
        )
        for topic, group in _by_topic(entries).items()
    )

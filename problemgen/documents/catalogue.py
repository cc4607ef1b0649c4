"""Problems as an instructor previews them: some variants of each, as asked and then as solved."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from problemgen.course.paper import Part, Question, part_label
from problemgen.documents.model import Contents, Document, Entry, Heading, Section, Title
from problemgen.documents.problem import asked, problem_section, solved
from problemgen.documents.wording import page_number_format, words
from problemgen.problems.model import Problem
from problemgen.problems.tolerance import DEFAULT_TOLERANCE
from problemgen.problems.variants.variant import Variant


def preview_document(
    variants: Sequence[Sequence[Variant]], *, paper_size: str, solutions: bool = True
) -> Document:
    """`variants` holds some of each problem. Several problems get a table of contents."""
    topics: dict[str, list[Sequence[Variant]]] = {}
    for group in variants:
        topics.setdefault(_topic(group[0].problem), []).append(group)
    several = len(variants) > 1
    numbers = count(1)
    contents, sections = [], []
    for topic, groups in topics.items():
        entries = []
        for group, number in zip(groups, numbers, strict=False):
            problem, anchor = group[0].problem, f"problem-{number}"
            entries.append(Entry(str(number), problem.title, problem.id, anchor))
            first, *rest = _problem(number, group, solutions, level=2 if several else 1)
            sections += [
                replace(first, new_page=True, head=(topic, problem.id), anchor=anchor),
                *rest,
            ]
        contents.append(Contents(topic, tuple(entries)))
    title = words("catalogue" if several else "preview")
    if several:
        opening = Title(title, aside=words("contents", len(variants)))
        sections.insert(0, Section((opening, *contents)))
    return Document(title, paper_size, tuple(sections), title, page_number_format())


def _topic(problem: Problem) -> str:
    topic = problem.topic.replace("-", " ").replace("_", " ")
    return topic[:1].upper() + topic[1:] or words("no_topic")


def _problem(
    number: int, variants: Sequence[Variant], solutions: bool, level: int
) -> Iterator[Section]:
    for which, variant in enumerate(variants, start=1):
        tolerances = variant.problem.tolerances()
        parts = tuple(
            Part(part_label(number, position), name, 1.0, tolerances.get(name))
            for position, name in enumerate(variant.parts)
        )
        question = Question(number, variant, parts)
        aside = words("variant", which, len(variants)) if len(variants) > 1 else ""
        heading = Heading(str(number), variant.problem.title, aside, level)
        yield problem_section(heading, asked(question, DEFAULT_TOLERANCE))
        if solutions:
            heading = Heading("", words("solution"), aside, level + 1)
            continued = Heading(str(number), heading.text, words("continued"))
            yield Section((heading, *solved(question)), continued=continued)

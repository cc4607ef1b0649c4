"""A student's sheet, with all but its inputs set once: they come back to it after each attempt."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from flask import get_template_attribute
from markupsafe import Markup

from problemgen.course.paper import Paper
from problemgen.documents.model import Block, Parts
from problemgen.documents.sheet import sheet_document


class SheetMarkup(NamedTuple):
    """`opening` has the title, the rules and any instructions."""

    title: str
    opening: tuple[Block, ...]
    problems: list[tuple[Markup, list[Parts]]]


@lru_cache(maxsize=256)
def sheet_markup(paper: Paper) -> SheetMarkup:
    document, section = sheet_document(paper), get_template_attribute("blocks.html", "section")
    opening, *sections = document.sections
    problems = []
    for each in sections:
        fixed = tuple(block for block in each.blocks if not isinstance(block, Parts))
        parts = [block for block in each.blocks if isinstance(block, Parts)]
        problems.append((section(replace(each, blocks=fixed), "sheet"), parts))
    return SheetMarkup(document.title, opening.blocks, problems)

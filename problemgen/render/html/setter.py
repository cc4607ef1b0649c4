"""Sets a document as a web page. templates/html has a macro for each block."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import groupby
from typing import Any

from jinja2 import Environment
from markupsafe import Markup, escape

from problemgen.documents.model import Document, Equation, Inline
from problemgen.documents.speech import spoken_text
from problemgen.documents.wording import words
from problemgen.problems.text import Amount, Break, Math, Span, Words
from problemgen.render.html.fonts import font_faces
from problemgen.render.html.mathml import mathml, plain_maths
from problemgen.render.html.svg import figure_svg
from problemgen.render.templates import html_templates
from problemgen.typeset.maths import amount_tex, math_lines
from problemgen.typeset.text.words import with_curly_apostrophes

PAGE_START = b"<!doctype html><!-- problemgen -->"
# A browser would end a line after any formula, even before a comma or a no-break space.
_FORMULA_AND_MORE = re.compile(r"<math\b(?:(?!</math>).)*</math>[^ <]+")
# A formula that cannot be broken to this many ems may have to scroll on a phone.
_NARROW_SCREEN = 14.0


def set_html(document: Document) -> str:
    """A whole page, which needs no other file."""
    page = html_environment().get_template("document.html")
    return PAGE_START.decode() + page.render(document=document)


def set_sections(document: Document) -> str:
    """The document's sections alone, for a page that has the stylesheet."""
    blocks: Any = html_environment().get_template("blocks.html").module
    return "".join(blocks.section(each, key) for key, each in enumerate(document.sections))


@cache
def html_environment() -> Environment:
    environment = html_templates("html")
    environment.globals.update(words=words, font_faces=lambda: Markup(font_faces()))
    environment.filters.update(
        kind=lambda block: type(block).__name__,
        inline=_inline,
        paragraphs=_paragraphs,
        spoken=spoken_text,
        equation=_equation,
        svg=figure_svg,
    )
    return environment


def _inline(text: Inline) -> Markup:
    if isinstance(text, str):
        return escape(text)
    return Markup(
        _FORMULA_AND_MORE.sub(r'<span class="whole">\g<0></span>', "".join(map(_span, text)))
    )


@lru_cache(maxsize=4096, typed=True)
def _span(span: Span) -> Markup:
    match span:
        case Words():
            text = escape(with_curly_apostrophes(span.text))
            text = Markup("<strong>{}</strong>").format(text) if span.bold else text
            return Markup("<em>{}</em>").format(text) if span.emphasis else text
        case Math():
            return mathml(span.tex)
        case Amount():
            return Markup('<span class="whole">{}</span>').format(plain_maths(amount_tex(*span)))
    return Markup("<br>")


def _paragraphs(text: Inline) -> Iterator[Markup]:
    """A paragraph that holds nothing but a formula displays it."""
    if isinstance(text, str):
        yield Markup('<p dir="auto">{}</p>').format(text)
        return
    for is_break, group in groupby(text, lambda span: isinstance(span, Break)):
        spans = tuple(group)
        if len(spans) == 1 and isinstance(spans[0], Math) and spans != text:
            yield Markup('<div class="displayed">{}</div>').format(_scrolling(spans[0].tex))
        elif not is_break:
            yield Markup("<p>{}</p>").format(_inline(spans))


def _equation(equation: Equation) -> Markup:
    if not equation.is_answer:
        return _scrolling(equation.tex)
    *sides, answer = equation.sides
    result = Markup('<span class="result">= <strong>{}</strong></span>').format(mathml(answer))
    return _scrolling(" = ".join(sides)) + result


@lru_cache(maxsize=4096)
def _scrolling(tex: str) -> Markup:
    """What may scroll must take the focus, or a keyboard could not move it."""
    (line,) = math_lines(tex, 1.0, float("inf"), display=True)
    focus = Markup(' tabindex="0"') * (line.width > _NARROW_SCREEN)
    return Markup('<div class="scrolls"{}>{}</div>').format(focus, mathml(tex, display=True))

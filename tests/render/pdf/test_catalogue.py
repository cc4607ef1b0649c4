import re

import pypdfium2

from problemgen.documents.catalogue import preview_document
from tests.classroom import SIX_PROBLEMS
from tests.render.papers import TANK, example, on_paper
from tests.render.reading import assert_inside_margins, flat_text, page_texts

preview_pdf = on_paper(preview_document)


def test_one_problem_shows_each_variant_asked_and_then_solved():
    text = flat_text(preview_pdf([[example(TANK)] * 2], paper_size="A4"))
    assert re.findall(r"(drains|solution) variant (\d) of 2", text) == [
        ("drains", "1"),
        ("solution", "1"),
        ("drains", "2"),
        ("solution", "2"),
    ]
    assert "catalogue" not in text


def test_solutions_can_be_left_out():
    text = flat_text(preview_pdf([[example(TANK)]], paper_size="A4", solutions=False))
    assert "The speed in the pipe" in text
    assert "58.48" not in text


def test_contents_and_bookmarks_lead_to_each_problem_by_topic():
    variants = [[example(each)] for each in (SIX_PROBLEMS[0], TANK, SIX_PROBLEMS[1])]
    document = preview_pdf(variants, paper_size="Letter")
    contents, *_ = texts = page_texts(document)
    marks = list(pypdfium2.PdfDocument(document.to_bytes()).get_toc())
    assert [mark.get_title() for mark in marks if mark.level == 0] == ["Valves", "Samples"]
    starts = {mark.get_title(): mark.get_dest().get_index() for mark in marks if mark.level == 1}
    for (variant,) in variants:
        title, page = variant.problem.title, starts[variant.problem.title]
        assert title in texts[page]
        assert f"{title} {variant.problem.id} {page + 1}" in contents
    assert [link.page for link in document.pages[0].links] == list(starts.values())
    assert_inside_margins(document)


def test_page_numbers_allow_for_contents_of_several_pages():
    document = preview_pdf([[example(TANK)]] * 70, paper_size="A4", solutions=False)
    texts = page_texts(document)
    assert "1 A tank that drains every-feature 3" in texts[0]
    assert "70 A tank that drains every-feature 72" in texts[1]
    assert "70 A tank that drains" in texts[71]

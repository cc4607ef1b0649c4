import pytest

from problemgen.render.pdf.flow import Block, Flow, line_blocks
from problemgen.typeset.box import Box
from problemgen.typeset.marks import Letters, letters_in


def box(name, height):
    return Box(Letters("regular", 10, (name,)), 10, height)


def block(name, height, **options):
    return Block(box(name, height), **options)


def paginate(*sections, continued=None):
    flow = Flow(100)
    for section in sections:
        flow.add(section, continued=continued)
    return flow.pages()


def names(*sections, **options):
    return [
        "".join(letters_in(box.mark) for box, _, _ in page)
        for page in paginate(*sections, **options)
    ]


def test_a_heading_moves_with_its_text():
    assert names([block("a", 70)], [block("H", 10, kept=True), block("t", 25)]) == ["a", "Ht"]


def test_a_paragraph_leaves_no_single_line_on_a_page():
    lines = line_blocks([box(name, 10) for name in "12345"])
    assert names([block("a", 55), *lines]) == ["a123", "45"]
    assert names([block("a", 85), *lines]) == ["a", "12345"]


def test_text_fills_the_gap_before_a_figure_but_the_next_section_does_not():
    section = [block("a", 50), block("F", 70, floats=True), block("b", 10), block("c", 10)]
    assert names(section, [block("n", 10)]) == ["abc", "Fn"]


def test_a_figure_that_nearly_fits_is_reduced():
    (page,) = paginate([block("a", 55), block("F", 50, floats=True)])
    assert page[1][0].height == pytest.approx(45, abs=0.1)


def test_a_page_is_squeezed_to_let_a_section_end_on_it():
    section = [block(name, 10, space=10) for name in "123"]
    (page,) = paginate([block("a", 48)], section)
    assert page[-1][2] == pytest.approx(-100)


def test_a_section_stays_whole_where_that_costs_a_small_gap():
    section = [block(name, 10) for name in "123"]
    assert names([block("a", 85)], section) == ["a", "123"]
    assert names([block("a", 75)], section) == ["a12", "3"]


def test_nothing_passes_the_foot_of_the_page():
    chain = [block("k", 9, kept=True) for _ in range(40)]
    pages = paginate([*chain, block("z", 5)], [block("T", 250)])
    assert sum(map(len, pages)) == 42
    assert all(y - box.depth >= -100.01 for page in pages for box, _, y in page)


def test_only_a_section_that_goes_on_overleaf_is_marked_as_continued():
    long = [block(name, 30) for name in "1234567"]
    pages = names([block("a", 90)], long, [block("n", 60)], continued=block("C", 5))
    assert pages == ["a", "123", "C45", "C67", "n"]

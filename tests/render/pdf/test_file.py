import io
import pickle
import random
from dataclasses import replace

import pypdfium2

from problemgen.render.pdf.file import Bookmark, write_print_file
from problemgen.typeset.box import shared, stack
from problemgen.typeset.drawing import Drawing
from problemgen.typeset.text.lines import line
from tests.render.reading import document_of, page_texts


def document(*texts):
    return tuple(document_of(line(text, 10)).pages[0] for text in texts)


def print_file(documents):
    file = io.BytesIO()
    write_print_file(iter(documents), file)
    return file.getvalue()


def test_each_document_starts_on_a_front_page():
    pdf = print_file([document("李"), document("b", "明"), document("c", "d", "Ł")])
    assert page_texts(pdf) == ["李", "", "b", "明", "c", "d", "Ł", ""]


def test_a_long_print_file_keeps_its_order():
    numbers = [str(number) for number in range(250)]
    assert page_texts(print_file(map(document, numbers)))[::2] == numbers


def test_fonts_and_shared_artwork_are_written_once():
    ink, chance = Drawing(100, 100), random.Random(1)
    ink.polyline((100 * chance.random(), 100 * chance.random()) for _ in range(3000))
    one = document_of(stack([line("a", 10), shared(ink.box())])).pages
    assert len(print_file([one] * 11)) - len(print_file([one])) < 10 * 1000


def test_pickled_pages_give_the_same_bytes():
    original = document("Łukasz 李明", "محمد")
    assert print_file([pickle.loads(pickle.dumps(original))]) == print_file([original])


def test_the_title_and_bookmarks_are_text():
    marks = (Bookmark("Pumps (é)", 0), Bookmark("李", 1, level=1), Bookmark("Fans", 1))
    blank = document_of(Drawing(9, 9).box())
    both = replace(blank, pages=blank.pages * 2, title="A) \\title", bookmarks=marks)
    pdf = pypdfium2.PdfDocument(both.to_bytes())
    assert pdf.get_metadata_value("Title") == "A) \\title"
    found = [(each.get_title(), each.level, each.get_dest().get_index()) for each in pdf.get_toc()]
    assert found == [("Pumps (é)", 0, 0), ("李", 1, 1), ("Fans", 0, 1)]

"""One web page for a whole class, which shows each student their own document."""

import json
from collections.abc import Callable, Collection, Sequence
from hashlib import sha256
from typing import NamedTuple

from problemgen.documents.model import Document, Title
from problemgen.render.html.sealing import ROUNDS, locator_and_key, passwords, sealed
from problemgen.render.html.setter import PAGE_START, html_environment, set_sections
from problemgen.render.html.sharing import CommonPieces
from problemgen.units import DecimalMark


class Cover(NamedTuple):
    """What anyone can read. `id_kinds` are those that the class's ids are of."""

    title: Title
    takes_answers: bool
    id_kinds: Sequence[str]
    decimal_mark: DecimalMark | None
    salt: str


class Content(NamedTuple):
    """What one student's id opens. `rows` are their blank answer file, with its header."""

    document: Document
    code: str
    rows: Sequence[Sequence[str]]


def set_class_page(
    cover: Cover,
    student_ids: Collection[str],
    samples: Collection[str],
    content_of: Callable[[str], Content],
) -> str:
    """What the students in `samples` have in common is stored once, for all of the class."""

    def text_of(student_id: str) -> str:
        document, code, rows = content_of(student_id)
        return json.dumps({"code": code, "rows": rows}, indent=0) + "\0" + set_sections(document)

    sampled = {student_id: text_of(student_id) for student_id in samples}
    common = CommonPieces(sampled.values())
    common_key = sha256("".join([cover.salt, *common.pieces]).encode()).hexdigest()
    pages = {}
    for student_id, password in passwords(student_ids).items():
        locator, key = locator_and_key(password, cover.salt)
        pieces = common.shortened(sampled.get(student_id) or text_of(student_id))
        pages[locator] = sealed([common_key, pieces], key)
    vault = {
        "salt": cover.salt,
        "rounds": ROUNDS,
        "common": sealed(common.pieces, common_key.encode()),
        "pages": dict(sorted(pages.items())),
    }
    page = html_environment().get_template("class_page.html")
    return PAGE_START.decode() + page.render(cover=cover, vault=vault)

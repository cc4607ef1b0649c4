"""What a student's documents share: the title, and whose they are."""

from collections.abc import Iterable
from dataclasses import replace

from problemgen.course.paper import Paper
from problemgen.documents.model import Document, Field, Section, Title
from problemgen.documents.wording import page_number_format, words


def student_title(paper: Paper, aside: str, more: Field | None = None) -> Title:
    fields = (
        Field(words("name"), paper.student_name if paper.student_name.strip() else "", strong=True),
        Field(words("student_id"), paper.student_id),
        Field(words("sheet"), paper.code),
    )
    return Title(paper.title, paper.course, aside, (*fields, more) if more else fields)


def student_document(paper: Paper, kind: str, sections: Iterable[Section]) -> Document:
    """`kind` is empty for the sheet itself."""
    title = " · ".join(filter(None, [paper.title, kind]))
    first, *rest = sections
    first = replace(first, head=(title, paper.student_name or paper.student_id))
    foot = f"{words('sheet')} {paper.code}"
    return Document(title, paper.paper_size, (first, *rest), foot, page_number_format())

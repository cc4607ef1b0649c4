"""Setting documents in a server's threads."""

from threading import Lock

from problemgen.documents.sheet import sheet_document
from problemgen.workflow.site.desk import Desk

# Held while a document is made or set, since the typesetter's fonts and parser keep state.
TYPESETTING = Lock()


def sheet_pdf(desk: Desk) -> bytes:
    """The sheet as it was issued. It is made here if the folder has lost it."""
    path = desk.hosted.folder.sheet(desk.record.stems[desk.student_id])
    if path.is_file():
        return path.read_bytes()
    from problemgen.render.pdf.setter import set_pdf

    as_issued = desk.snapshot.grading.as_issued
    with TYPESETTING:
        return set_pdf(
            sheet_document(as_issued.paper(as_issued.sheets[desk.sheet.code]))
        ).to_bytes()

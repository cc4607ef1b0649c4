"""A PDF or a web page of a few variants of some problems, with their solutions."""

from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Literal

from problemgen.course.transaction import explained_os_errors
from problemgen.documents.catalogue import preview_document
from problemgen.errors import FolderError, ProblemError
from problemgen.exchange.files.whole_file import write_whole
from problemgen.problems.formula.properties import INSTALL_COOLPROP
from problemgen.problems.loading.problem import load_problem
from problemgen.problems.source import bank_files
from problemgen.problems.toml_files import located
from problemgen.problems.variants.draw import draw_variants
from problemgen.problems.variants.randomness import digest
from problemgen.render.html.setter import PAGE_START, set_html
from problemgen.render.pdf.setter import set_pdf
from problemgen.workflow.arguments import one_or_several


@dataclass(frozen=True)
class Previewed:
    path: Path
    pages: int
    notices: tuple[str, ...]


def preview(
    problems: Sequence[str | Path] = (),
    out: str | PathLike[str] = "preview.pdf",
    *,
    variants: int | None = None,
    solutions: bool = True,
    paper: Literal["A4", "Letter"] = "A4",
) -> Previewed:
    """Three variants of each problem or, with none named, one of each in the whole bank.

    An `out` that ends in .html gets a web page, which counts as one page.
    """
    named = one_or_several(problems)
    numbers = range(variants or (3 if named else 1))
    loaded = [load_problem(name) for name in named or bank_files()]
    left_out = [problem for problem in loaded if problem.lacks_coolprop and not named]
    notices = tuple(f"{p.id} is left out: it needs CoolProp. {INSTALL_COOLPROP}" for p in left_out)
    drawn = [
        draw_variants(problem, [digest("preview", problem.id, n) for n in numbers]).variants
        for problem in loaded
        if problem not in left_out
    ]
    path = Path(out)
    is_page = path.suffix.lower() in (".html", ".htm")
    with located(ProblemError, ", ".join(map(str, named))):
        document = preview_document(drawn, paper_size=paper, solutions=solutions)
        if is_page:
            data, previewed = set_html(document).encode(), Previewed(path, 1, notices)
        else:
            pdf = set_pdf(document)
            data, previewed = (
                pdf.to_bytes(),
                Previewed(path, len(pdf.pages), (*notices, *pdf.warnings)),
            )
    with explained_os_errors(path):
        start, kind = (PAGE_START, "a page that problemgen made") if is_page else (b"%PDF", "a PDF")
        if path.is_file() and path.read_bytes()[: len(start)] not in (start, b""):
            raise FolderError(
                f"it exists, and is not {kind}", file=path, remedy="Name another file."
            )
        write_whole(path, data)
    return previewed

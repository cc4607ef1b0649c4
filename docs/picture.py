"""Make the README's picture: the top of a demo sheet beside that student's feedback."""

from pathlib import Path
from tempfile import TemporaryDirectory

import pypdfium2
from PIL import Image, ImageOps

import problemgen

GAP = 24
# Enough for one problem, so that the picture fits the README's first screen.
SHOWN = 0.695


def first_page(path: Path) -> Image.Image:
    page = pypdfium2.PdfDocument(path.read_bytes())[0].render(scale=1.4).to_pil().convert("L")
    top = page.crop((0, 0, page.width, round(SHOWN * page.height)))
    return ImageOps.expand(top, border=1, fill=150)


def main() -> None:
    with TemporaryDirectory() as name:
        results = problemgen.demo(name).results
        # A student whose first page of feedback shows both a diagnosis and follow-through.
        student = next(
            result.student.student_id
            for result in results
            if {"wrong", "carried"} <= {p.verdict for p in result.parts[:10] if p.diagnosis}
        )
        sheet = first_page(Path(name, "students", student, "sheet.pdf"))
        feedback = first_page(Path(name, "grades", "feedback", f"{student}.pdf"))
    picture = Image.new("L", (2 * sheet.width + GAP, sheet.height), 255)
    picture.paste(sheet, (0, 0))
    picture.paste(feedback, (sheet.width + GAP, 0))
    picture.quantize(16).save(Path(__file__).with_name("sheet-and-feedback.png"), optimize=True)


if __name__ == "__main__":
    main()

"""What the sheets say, in each peer's markup."""

import json
import re
from pathlib import Path

from problemgen.course.paper import Question
from problemgen.course.record import Record
from problemgen.documents.figures.figure import figures_of
from problemgen.documents.wording import words
from problemgen.problems.text import Amount, Math, Text, Words
from problemgen.render.pdf.setter import box_pdf
from problemgen.units import Unit, format_number


def write_content(record: Record, folder: Path) -> None:
    """For each peer, a JSON list of sheets; and each problem's figures."""
    folder.mkdir()
    papers = [record.paper(sheet) for sheet in record.sheets.values()]
    figures: dict[int, list[str]] = {}
    for question in papers[0].questions:
        for figure in figures_of(question.variant, "sheet"):
            name = f"figure-{sum(map(len, figures.values()))}.pdf"
            (folder / name).write_bytes(box_pdf(figure.drawing).to_bytes())
            figures.setdefault(question.number, []).append(name)
    rules = [
        words("units", "file"),
        words("accuracy", "1 per cent", 3, True),
        words("handing_in", "file", True),
    ]
    for peer in ("pdflatex", "typst"):
        sheets = [
            {
                "title": paper.title,
                "id": paper.student_id,
                "code": paper.code,
                "rules": rules,
                "questions": [_question(q, figures[q.number], peer) for q in paper.questions],
            }
            for paper in papers
        ]
        (folder / f"{peer}.json").write_text(json.dumps(sheets), encoding="utf-8")


def _question(question: Question, figures: list[str], peer: str) -> dict[str, object]:
    variant = question.variant
    parts = []
    for part in question.parts:
        options = [
            f"{k}. {_markup(variant.text(o.text), peer)}" for k, o in variant.options(part.name)
        ]
        unit = _unit(variant.problem.steps[part.name].unit)
        parts.append(
            {
                "label": part.label,
                "text": " ".join([_markup(variant.question(part.name), peer), *options]),
                "unit": _maths(unit, peer) if unit else "",
            }
        )
    statement = _markup(variant.statement(), peer)
    return {
        "title": variant.problem.title,
        "statement": statement,
        "figures": figures,
        "parts": parts,
    }


def _markup(text: Text, peer: str) -> str:
    pieces = []
    for span in text:
        match span:
            case Words(emphasis=True):
                pieces.append(
                    f"#emph[{span.text}]" if peer == "typst" else rf"\emph{{{span.text}}}"
                )
            case Words():
                pieces.append(span.text.replace("\xa0", "~"))
            case Math():
                pieces.append(_maths(span.tex, peer))
            case Amount():
                pieces.append(_maths(rf"{format_number(span.value)}\,{_unit(span.unit)}", peer))
            case _:
                pieces.append("\n\n")
    return "".join(pieces)


def _unit(unit: Unit) -> str:
    return r"\,".join(
        rf"\mathrm{{{symbol.replace('°', 'deg')}}}" + (f"^{{{power:g}}}" if power != 1 else "")
        for symbol, power in unit.terms
    )


def _maths(tex: str, peer: str) -> str:
    if peer == "pdflatex":
        return f"${tex}$"
    spelled = {"{": "(", "}": ")", "/": "slash", r"\,": "thin", ",": "comma"}
    tokens = []
    for upright, token in re.findall(r"\\mathrm\{([^}]*)\}|(\\[A-Za-z]+|\\,|[\d.]+|\S)", tex):
        tokens.append(f'"{upright}"' if upright else spelled.get(token, token.lstrip("\\")))
    return "$" + re.sub(r" ?([_^]) ?", r"\1", " ".join(tokens)).replace("sqrt (", "sqrt(") + "$"

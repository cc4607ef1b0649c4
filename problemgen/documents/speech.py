"""Rich text and descriptions as plain words, for a screen reader."""

from problemgen.documents.model import Description, Inline, Table
from problemgen.documents.wording import words
from problemgen.problems.text import Amount, Math, Span, Words
from problemgen.typeset.maths import amount_tex
from problemgen.typeset.maths.speech import spoken


def spoken_text(text: Inline) -> str:
    return text if isinstance(text, str) else " ".join("".join(map(_span, text)).split())


def spoken_description(description: Description) -> str:
    tables = description.tables
    ahead = [words("tables_follow", len(tables))] if len(tables) > 1 else []
    return " ".join([spoken_text(description.text), *ahead, *map(_table, tables)])


def _span(span: Span) -> str:
    match span:
        case Words():
            return span.text
        case Math():
            return spoken(span.tex)
        case Amount():
            return spoken(amount_tex(*span))
    return " "


def _table(table: Table) -> str:
    heading, *rows = ("; ".join(map(spoken_text, row)) for row in table.rows)
    numbered = (f"{words('row', number)}: {row}." for number, row in enumerate(rows, start=1))
    return " ".join([spoken_text(table.caption), f"{words('columns')} {heading}.", *numbered])

"""How the instructor's templates word things."""

import re

from problemgen.web.instructor.access import current_workspace
from problemgen.workflow.instructor.library import OWN

# A message names the command's option, where a page has a field.
_FIELDS = {
    "--id-column": "Column of ids",
    "--name-column": "Column of names",
    "--email-column": "Column of emails",
    "--encoding": "Encoding",
    "--versions": "Number of versions",
    "--add-students": "They do join this class",
    "--reword": "Save and remake the sheets",
    "--to": "What to export",
    "--gradebook": "Gradebook from your LMS",
    "--column": "Column",
    "--out-of": "Out of",
    "--zeros": "Give 0 for missing work",
}
_OPTION = re.compile(rf"(?:{'|'.join(_FIELDS)})(?![\w-])")


def plain(message: object) -> str:
    """An error or a notice, as a sentence on a page."""
    text = _OPTION.sub(lambda found: f"“{_FIELDS[found[0]]}”", current_workspace().plain(message))
    is_word = text.partition(" ")[0].isalpha()
    return (text[0].upper() + text[1:] if is_word else text) + "." * (
        text.removesuffix("”")[-1:] not in ".?"
    )


def counted(count: float, noun: str) -> str:
    return f"{count:,.10g} {noun}{'s' * (count != 1)}"


def topic(name: str) -> str:
    return "Your own problems" if name == OWN else name.replace("-", " ").capitalize()

"""Text that would not print as its author means."""

import re
import tomllib
from collections.abc import Iterator

from problemgen.problems.checks.remarks import Remark
from problemgen.problems.source import Source
from problemgen.problems.text.markup import MARK, MATHS, plain_markup
from problemgen.problems.toml_lines import entries

# In double quotes, TOML reads \t, \n, \r, \b and \f as control characters.
_SWALLOWED = re.compile(
    r"(?<!\\)(?:\\\\)*(\\(?:[bfr][a-zA-Z]+|n(?:u|abla|eq?|ot|eg)(?![a-zA-Z])"
    r"|t(?:heta|au|imes|ext[a-z]*|anh?|o|ilde|frac|op|riangle|herefore)(?![a-zA-Z])))"
)
_TEXT_KEYS = ("statement", "ask", "why", "text", "caption", "description", "label", "data_table")
_PLAIN_KEYS = ("title", "says", "hint")
_COMMAND = re.compile(r"\\(?:text\w*|math\w+|operatorname)\s*\{[^{}]*\}|\\[A-Za-z]+|[_^]\{[^{}]*\}")
_PROSE = re.compile(r"(?:^|\s)(?:and|or|per|plus|the|for|of|to|is|are|in|each|[a-z]{6,})\s")
_FOREIGN = {
    r"\\[A-Za-z]+|\\[(\[]": "Put TeX between $ signs.",
    r"</?(?:b|i|u|p|br|em|strong|su[bp]|[uo]l|li|div|span|img|table)\b[^<>]*>|&[a-z]+;": (
        "HTML is not read. Use *emphasis*, **bold** and $maths$."
    ),
    r"(?m)^ *#{1,4} \S+|(?<!\w)__?[A-Za-z][A-Za-z ]+__?(?!\w)|`[^`\n]+`": (
        "Use *emphasis*, **bold** or $maths$."
    ),
    r"(?m)^ *\|? *:?-{3,}:? *\|": "Write a table as `data_table`.",
    r"!?\[[^\]\n]+\]\((?:http|\S+\.(?:png|jpe?g))": "Type the address, or add a [[figure]].",
}


def text_remarks(source: Source) -> Iterator[Remark]:
    """The source must be valid TOML."""
    for place, (_, typed) in entries(source.text).items():
        if not typed.startswith(("'", '"')):
            continue
        if typed[0] == '"' and (found := _SWALLOWED.search(typed)):
            cause = f"in double quotes, {found[1]} loses its first letter"
            yield Remark(place, cause, "Put text that has backslashes in 'single quotes'.")
            continue
        key = re.sub(r"\[\d+\]", "", place).rpartition(".")[2]
        text = tomllib.loads(f"text = {typed}")["text"]
        if key in _TEXT_KEYS:
            yield from (Remark(place, *slip, "markup") for slip in _slips(text))
        elif key in _PLAIN_KEYS and (found := re.search(r"\$\\[a-zA-Z]+|\{\{.*?\}\}", text)):
            cause = f"this is plain text, so {found[0]} prints as it is typed"
            yield Remark(place, cause, "Use words, or letters such as ρ.", "markup")


def _slips(text: str) -> Iterator[tuple[str, str]]:
    text = plain_markup(re.sub(r"\{\{.*?\}\}", f"{MARK}x{MARK}", re.sub(r"\{%.*?%\}", "", text)))
    for maths in MATHS.findall(text):
        if words := _PROSE.search(_COMMAND.sub("", maths)):
            yield (
                f"the word {words[0].strip()!r} stands between two $ signs, so it is set as maths",
                r"Write \$ for a dollar sign, in 'single quotes', or \text{...} for words.",
            )
    for pattern, remedy in _FOREIGN.items():
        if found := re.search(pattern, MATHS.sub("", text)):
            yield f"{found[0].strip()} prints as it is typed", remedy

"""An answer with its name or working, or said twice: `F = 90/2 = 45 kN (45000 N)`."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from problemgen.units import remarks
from problemgen.units.one_value import MORE_THAN_ONE, Context, Outcome, read_value
from problemgen.units.outcomes import DecimalMark, Parsed, Unreadable
from problemgen.units.typed_units import Conversion, read_unit
from problemgen.units.unit import si_unit

_NAME = r"(?:(?:[^\W\d]|∆)[\w']*|~)"
_LABEL = re.compile(rf"({_NAME}(?: {_NAME})*) ?[=:≈] ?")
_LABEL_UNIT = re.compile(r" ?[(\[](?:in )?([^()\[\]]+)[)\]]$| in (.+)")
_SYMBOLS = re.compile(r"(?:[\d.]+ ?[*·×] ?|[(√|\\])*(?:[^\W\d]|∆)(?:[^<>≤≥≠!, ]| (?!\d))*")
_WRAPPED = re.compile(r"\[([^\[\]]*)\]|\*\*(.*)\*\*|\(([^()]* [^()]*)\)")
_IN_BRACKETS = re.compile(
    r"""(?:(?<=[\w%°)'"€])(?<![ \d]x)\ |(?<=[^\W\d]|[%°])(?<!sqrt))
        [(\[]((?:or\ |[=≈~]\ ?|about\ |approx\.?\ |i\.e\.?,?\ )?[-$€£]?\.?\d[^()]*)[)\]]""",
    re.VERBOSE,
)
_JOINT = re.compile(
    r"( ?(?:=>|->|[=≈~→;]|,(?= ))| ?(?<![^ ,;])(?:or|i\.e\.?,?|/(?= \d))(?: |$))(?![^()]*\))"
)
_MOST_VALUES = 8
# What rounded conversion factors, or a rounded π, may add to the rounding of two values.
_SLACK = 0.002
# Beyond this, two values differ however few digits they have.
_COARSEST = 0.06

_DISAGREE = Unreadable("There is more than one number here, and they do not agree. Give just one.")


class _Piece(NamedTuple):
    text: str
    # Followed by an equals sign.
    is_working: bool
    # After "or".
    is_alternative: bool


def drop_label(text: str) -> str:
    """Tidy text without its leading `Q =` or `about`. A label that may hold a unit stays."""
    label = _LABEL.match(text)
    if label and "in" not in label[1].split()[1:-1] and not _denies(label[1]):
        text = text[label.end() :]
    return remarks.drop_lead_in(text)


def read_restated(text: str, context: Context) -> Outcome:
    """The value of tidy text. Where it gives several, they must all agree."""
    if wrapped := _WRAPPED.fullmatch(text):
        text = wrapped[wrapped.lastindex or 0]
    text = drop_label(text)
    whole = read_value(text, context)
    if not isinstance(whole, Unreadable):
        return whole
    pieces = _pieces(text)
    if not 1 < len(pieces) <= _MOST_VALUES:
        return whole
    while len(pieces) > 1 and _is_symbolic(pieces[0], context):
        if (named := _with_unit_of_label(pieces.pop(0).text, context)) is None:
            return whole
        context = named
    if len(pieces) == 1:
        return read_value(pieces[0].text, context)
    return _agreed(pieces, context) or whole


def _denies(label: str) -> bool:
    return re.search(r"\b(?:not|wrong)\b", label, re.IGNORECASE) is not None


def _pieces(text: str) -> list[_Piece]:
    parts = _JOINT.split(_IN_BRACKETS.sub(r";\1;", text).replace(";or ", " or "))
    joints = ["", *(joint.strip() for joint in parts[1::2]), ""]
    return [
        _Piece(remarks.drop_lead_in(part.strip()), after in ("=", "≈"), before == "or")
        for part, before, after in zip(parts[::2], joints, joints[1:], strict=False)
        if part.strip()
    ]


def _is_symbolic(piece: _Piece, context: Context) -> bool:
    """A name or a formula before an equals sign, which there is no way to check."""
    if not piece.is_working or not _SYMBOLS.fullmatch(piece.text) or _denies(piece.text):
        return False
    return isinstance(read_value(piece.text, context, is_working=True), Unreadable)


def _with_unit_of_label(label: str, context: Context) -> Context | None:
    """`Q (L/s) =` names a unit. None if the label has what may be a unit that does not fit."""
    match = _LABEL_UNIT.search(label)
    if match is None:
        return context
    unit = match[1] or match[2]
    if isinstance(read_unit(unit, context.expected, context.measure), Conversion):
        return replace(context, cell=unit)
    is_formula = re.search(r"[-+*/√]|sqrt", label[: match.start()])
    return context if is_formula or remarks.is_familiar(unit) else None


def _agreed(pieces: list[_Piece], context: Context) -> Outcome | None:
    """The most exact of the values, if it bears out all the rest."""
    unitless = replace(context, cell="")
    read = {
        piece: read_value(piece.text, unitless, is_working=piece.is_working) for piece in pieces
    }
    values = {piece: value for piece, value in read.items() if isinstance(value, Parsed)}
    if not values:
        return None
    # A result before its working, and a value with a unit before one without.
    best = min(
        values, key=lambda p: (not values[p].half_digit, not values[p].unit, values[p].half_digit)
    )
    chosen = read_value(best.text, context, is_working=best.is_working)
    if not isinstance(chosen, Parsed):
        return chosen
    is_hedged = any(piece.is_alternative for piece in pieces)
    for piece in pieces:
        others = list(_readings(piece, chosen, context))
        if others and not any(_agree(chosen, other, is_hedged=is_hedged) for other in others):
            return _DISAGREE
        is_remark = piece != pieces[0] and not piece.is_alternative
        if not others and not (is_remark and _is_remark(piece.text, chosen, context)):
            return MORE_THAN_ONE if re.search(r"\d", piece.text) else None
    return chosen


def _is_remark(text: str, chosen: Parsed, context: Context) -> bool:
    with_remark = f"{chosen.number:.4e} {chosen.unit} ({text})"
    return isinstance(read_value(with_remark, replace(context, decimal_mark=".")), Parsed)


def _readings(piece: _Piece, chosen: Parsed, context: Context) -> Iterator[Parsed]:
    """What a piece may mean. Its fellow settles a missing unit, or the comma of 45,000."""
    marks: list[DecimalMark] = [context.decimal_mark] if context.decimal_mark else [".", ","]
    for cell in dict.fromkeys([context.cell, chosen.unit, si_unit(context.expected).text or "-"]):
        for mark in marks:
            trial = replace(context, cell=cell, decimal_mark=mark)
            value = read_value(piece.text, trial, is_working=piece.is_working)
            if isinstance(value, Parsed):
                yield value


def _agree(one: Parsed, other: Parsed, *, is_hedged: bool) -> bool:
    size = max(abs(one.value), abs(other.value))
    same_unit = math.isclose(one.value * other.number, other.value * one.number)
    if not (same_unit and one.half_digit and other.half_digit):
        allowed = one.half_digit + other.half_digit + _SLACK * size
    else:
        allowed = 0.0 if is_hedged else max(one.half_digit, other.half_digit)
    return abs(one.value - other.value) <= min(allowed, _COARSEST * size) + 1e-12 * size

"""An assignment file's settings, as the text of a form's fields and back."""

import math
from collections.abc import Callable, Mapping, MutableMapping
from datetime import date, datetime, time
from typing import Any, NamedTuple

from problemgen.course.assignment import printed_date
from problemgen.course.assignment_file import AssignmentKeys
from problemgen.course.online import Online
from problemgen.course.policy import Policy
from problemgen.errors import AssignmentError

Table = MutableMapping[str, Any]


def number(text: str) -> float:
    value = float(text.replace(",", "."))
    if not math.isfinite(value):
        raise ValueError(text)
    return int(value) if value.is_integer() and abs(value) < 1e9 else value


def _percent_text(value: Any) -> str:
    if isinstance(value, int | float):
        return f"{value * 100:g}" if value else "0"
    return str(value).removesuffix("%").strip()


class _Kind(NamedTuple):
    value_of: Callable[[str], Any] = str
    text_of: Callable[[Any], str] = str


_PERCENT = _Kind(lambda text: f"{number(text)}%", _percent_text)
_YES_OR_NO = _Kind(lambda text: text == "true", lambda value: str(value).lower())
_KINDS = {
    "title": _Kind(),
    "course": _Kind(),
    "instructions": _Kind(text_of=lambda value: str(value).strip()),
    "hand_in": _Kind(),
    "paper": _Kind(text_of=lambda value: str(value).capitalize()),
    "tolerance": _PERCENT,
    "grading.carried": _PERCENT,
    "grading.late_penalty": _PERCENT,
    "grading.submissions": _Kind(),
    "grading.withhold": _YES_OR_NO,
    "grading.timezone": _Kind(),
    # It has no field, but the page says that it wins over the due date.
    "grading.deadline": _Kind(text_of=printed_date),
    "online.attempts": _Kind(number),
    "online.show": _Kind(),
    "online.solutions": _Kind(),
    "online.practice": _YES_OR_NO,
}
_SCHEMAS: dict[str, Any] = {"": AssignmentKeys, "grading": Policy, "online": Online}


def setting_texts(data: Mapping[str, Any]) -> dict[str, str]:
    """By key, with defaults filled in. A `due` that is only words is in `due_words`."""
    texts = {}
    for place, kind in _KINDS.items():
        table, _, key = place.rpartition(".")
        known, within = _SCHEMAS[table].model_fields[key], data.get(table) if table else data
        default = None if known.is_required() else known.default
        value = within.get(key, default) if isinstance(within, Mapping) else default
        texts[place] = "" if value is None else kind.text_of(value)
    due = data.get("due", "")
    return texts | {
        "due_day": due.isoformat()[:10] if isinstance(due, date) else "",
        "due_time": f"{due:%H:%M}" if isinstance(due, datetime) else "",
        "due_words": "" if isinstance(due, date) else str(due),
    }


def apply_settings(document: Table, data: Mapping[str, Any], form: Mapping[str, str]) -> None:
    """Write only what differs from `data`, so that all else stays as its author typed it."""
    before = setting_texts(data)
    typed = {key: form.get(key, was).replace("\r\n", "\n").strip() for key, was in before.items()}
    for place, kind in _KINDS.items():
        if typed[place] != before[place]:
            table, _, key = place.rpartition(".")
            within = document.setdefault(table, {}) if table else document
            if not isinstance(within, MutableMapping):
                raise AssignmentError("this must be a table", place=table, remedy="Mend the file.")
            put(within, key, converted(kind.value_of, typed[place], place))
    day, hour = typed["due_day"], typed["due_time"]
    if (day, hour) != (before["due_day"], before["due_time"]):
        if hour and not day:
            raise AssignmentError("a due time needs a due date", remedy="Give both, or no time.")
        due = converted(date.fromisoformat, day, "due")
        moment = converted(time.fromisoformat, hour, "due")
        put(document, "due", datetime.combine(due, moment) if hour else due)


def converted(value_of: Callable[[str], Any], text: str, place: str) -> Any:
    """An empty field has no value."""
    try:
        return value_of(text) if text.strip() else None
    except ValueError:
        cause = f"{text!r} cannot be read"
        raise AssignmentError(cause, place=place, remedy="Nothing was saved.") from None


def put(table: Table, key: str, value: Any) -> None:
    if value is None:
        table.pop(key, None)
    elif table.get(key) != value:
        table[key] = value

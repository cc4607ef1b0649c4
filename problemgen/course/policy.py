"""The `[grading]` table: how scores are given. Nothing in it is printed on a sheet."""

import math
import re
from collections.abc import Mapping
from datetime import date, datetime, time, timedelta
from typing import Annotated, Any, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, BeforeValidator, Field, StrictBool, model_validator

from problemgen.errors import AssignmentError
from problemgen.problems.toml_files import Section, parse_section
from problemgen.units import DecimalMark

_BARE_ONE = re.compile(r"\s*0*1(\.0*)?\s*")


def _share(value: Any) -> Any:
    if isinstance(value, str) and value.strip().endswith("%"):
        return float(value.strip()[:-1]) / 100
    if isinstance(value, str) and value.strip().isdecimal():
        value = int(value)
    if isinstance(value, int | float) and value > 1:
        raise ValueError(f'a share is at most 1; write "{value:g}%" for a percentage')
    return value


def _deadline(value: Any) -> Any:
    """A date alone means the end of that day."""
    if isinstance(value, str) and len(value) == len("2027-01-31"):
        value = date.fromisoformat(value)
    if isinstance(value, date) and not isinstance(value, datetime):
        return datetime.combine(value, time(23, 59, 59))
    return value


def _without_offset(value: datetime) -> datetime:
    if value.tzinfo:
        raise ValueError("give the local time without an offset, and set grading.timezone")
    return value


def _known_zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, OSError, ValueError):
        raise ValueError(f"{name!r} is not a time zone such as 'Europe/Paris'") from None
    return name


Share = Annotated[float, BeforeValidator(_share), Field(ge=0, le=1)]
Deadline = Annotated[datetime, BeforeValidator(_deadline), AfterValidator(_without_offset)]


class Policy(Section):
    carried: Share = 1.0
    withhold: StrictBool = False
    submissions: Literal["latest", "first", "best"] = "latest"
    decimal_mark: DecimalMark | None = None
    # Taken from the score for each day, or part of a day, after the deadline.
    late_penalty: Share = 0.0
    # The assignment's `due`, unless it is set here.
    deadline: Deadline | None = None
    extensions: dict[str, Deadline] = {}
    timezone: Annotated[str, AfterValidator(_known_zone)] | None = None
    # Taken once from work that the LMS marks late without saying when it came.
    marked_late_penalty: Share | None = None
    assume_on_time: StrictBool = False

    @model_validator(mode="after")
    def _penalty_has_a_deadline(self) -> Self:
        if self.late_penalty and not self.deadline:
            raise ValueError(
                "a late penalty needs a due date: write `due` or `deadline` without quotes, "
                "such as 2027-01-31T17:00:00"
            )
        return self

    def deadline_for(self, student_id: str) -> datetime | None:
        """An extension never brings a deadline forward, nor makes one where there is none."""
        return self.deadline and max(self.deadline, self.extensions.get(student_id, self.deadline))

    def penalty_for(self, days: int) -> float:
        return min(1.0, days * self.late_penalty)


def days_late(moment: datetime, deadline: datetime | None) -> int:
    """An LMS counts the whole of the deadline's minute as in time, and so does each later day."""
    if deadline is None:
        return 0
    overdue = moment.replace(second=0, microsecond=0) - deadline
    return max(0, math.ceil(overdue / timedelta(days=1)))


def on_course_clock(moment: datetime, timezone: str | None) -> datetime:
    """A moment that has an offset, as deadlines are written. With no `timezone`, as it stands."""
    return (moment.astimezone(ZoneInfo(timezone)) if timezone else moment).replace(tzinfo=None)


def read_policy(
    table: Mapping[str, Any], defaults: Mapping[str, Any], *, from_format_1: bool = False
) -> Policy:
    """A `[grading]` table as someone typed it. In format 1, a `late_penalty` of 1 meant 100%."""
    for key in ("late_penalty", "marked_late_penalty"):
        is_one = table.get(key) == 1 or _BARE_ONE.fullmatch(str(table.get(key)))
        if is_one and not (from_format_1 and key == "late_penalty"):
            remedy = 'Write "1%" or "100%". A penalty cannot be given in points.'
            raise AssignmentError("1 is unclear", place=key, remedy=remedy)
    return parse_section(Policy, {**defaults, **table})

"""The times in a form's export. The order of day and month is proved or left unknown."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from datetime import timezone as fixed_zone
from zoneinfo import ZoneInfo

_STAMP = re.compile(
    r"(?P<a>\d{1,4})(?P<mark>[-/.]) ?(?P<b>\d\d?)(?P=mark) ?(?P<c>\d{1,4}),?[\sT]+"
    r"(?P<hour>\d\d?)[:.](?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:\.\d+)?)?"
    r"\s*(?:(?P<half>[AP])\.? ?M\b\.?)?"
    r"\s*(?P<zone>[A-Z]{1,5})?(?:(?P<sign>[-+])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?",
    re.IGNORECASE,
)
_UNIVERSAL = ("Z", "UTC", "GMT")
# Outside these, the year is in another calendar.
_YEARS = range(2000, 2200)


def looks_like_time(text: str) -> bool:
    return _STAMP.match(text) is not None


def read_times(stamps: Sequence[str], timezone: str | None) -> list[datetime | None]:
    """One column's times on the course's clock. One day above 12 settles the whole column.

    >>> [str(time) for time in read_times(["9/10/26 15:05", "9/14/26 3:05 PM"], None)]
    ['2026-09-10 15:05:00', '2026-09-14 15:05:00']
    >>> read_times(["9/10/26 15:05"], None)
    [None]
    """
    matches = [_STAMP.fullmatch(stamp) for stamp in stamps]
    year_last = [match for match in matches if match and len(match["a"]) < 4]
    day_first = any(int(match["a"]) > 12 or match["mark"] == "." for match in year_last)
    month_first = any(int(match["b"]) > 12 for match in year_last)
    order = day_first if day_first != month_first else None
    return [_time(match, order, timezone) if match else None for match in matches]


def _time(match: re.Match[str], day_first: bool | None, timezone: str | None) -> datetime | None:
    a, b, c = int(match["a"]), int(match["b"]), int(match["c"])
    if len(match["a"]) == 4:
        year, month, day = a, b, c
    elif day_first is None and a != b:
        return None
    else:
        year = c + 2000 if c < 100 else c
        month, day = (b, a) if day_first else (a, b)
    hour = int(match["hour"])
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] in "Pp" else 0)
    try:
        time = datetime(year, month, day, hour, int(match["minute"]), int(match["second"] or 0))
        return _on_course_clock(time, match, timezone) if year in _YEARS else None
    except (ValueError, OverflowError):
        return None


def _on_course_clock(time: datetime, match: re.Match[str], timezone: str | None) -> datetime | None:
    zone = (match["zone"] or "").upper()
    if not (zone or match["sign"]):
        return time
    is_offset = not zone or zone in _UNIVERSAL
    if timezone is None:
        # Other letters could be a word for "afternoon"; the names of zones end in T.
        return time if is_offset or zone.endswith("T") else None
    course = ZoneInfo(timezone)
    if not is_offset:
        return time if course.tzname(time) == zone else None
    offset = timedelta(hours=int(match["hours"] or 0), minutes=int(match["minutes"] or 0))
    written = time.replace(tzinfo=fixed_zone(-offset if match["sign"] == "-" else offset))
    return written.astimezone(course).replace(tzinfo=None)

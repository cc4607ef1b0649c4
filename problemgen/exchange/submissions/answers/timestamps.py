"""The times in a form's export. The order of day and month is proved or left unknown."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from datetime import timezone as fixed_zone
from zoneinfo import ZoneInfo

_STAMP = re.compile(
    r"(?P<a>\d{1,4})(?P<mark>[-/.]) ?(?P<b>\d\d?)(?P=mark) ?(?P<c>\d{1,4}),?[\sT]+"
    r"(?P<hour>\d\d?)[:.](?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:\.\d+)?)?"
    r"\s*(?:(?P<half>[AP])\.?\s?M\b\.?)?"
    r"\s*(?P<zone>[A-Z]{1,5})?(?:(?P<sign>[-+−])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?",
    re.IGNORECASE,
)
_YEAR_THEN_CLOCK = re.compile(r"\b20\d\d(?!\d).{0,30}\d:\d\d")
_UNIVERSAL = ("Z", "UTC", "GMT")
# Hours from UTC that each label can mean.
_LABELS: dict[str, list[float]] = {
    **{"HST": [-10], "AKST": [-9], "AKDT": [-8], "PST": [-8, 8], "PDT": [-7], "MST": [-7]},
    **{"MDT": [-6], "CST": [-6, 8], "CDT": [-5], "EST": [-5], "EDT": [-4], "AST": [-4, 3]},
    **{"ADT": [-3], "NST": [-3.5], "NDT": [-2.5], "WET": [0], "WEST": [1], "BST": [1, 6]},
    **{"CET": [1], "CEST": [2], "MEZ": [1], "MESZ": [2], "EET": [2], "EEST": [3], "WAT": [1]},
    **{"CAT": [2], "SAST": [2], "EAT": [3], "MSK": [3], "IST": [1, 2, 5.5], "HKT": [8]},
    **{"SGT": [8], "JST": [9], "KST": [9], "AWST": [8], "ACST": [9.5], "ACDT": [10.5]},
    **{"AEST": [10], "AEDT": [11], "NZST": [12], "NZDT": [13]},
}
_NEAR = timedelta(hours=3)
# Outside these, the year is in another calendar.
_YEARS = range(2000, 2200)


def looks_like_time(text: str) -> bool:
    """Whether it is meant as a time, even if it cannot be read."""
    return bool(_STAMP.match(text) or _YEAR_THEN_CLOCK.search(text))


def has_zone(stamp: str) -> bool:
    """Whether the time says which clock it is on, so that reading it needs the course's zone.

    >>> has_zone("2026-09-14T15:05:00Z"), has_zone("2026-09-14 15:05")
    (True, False)
    """
    match = _STAMP.fullmatch(stamp)
    label = (match["zone"] or "").upper() if match else ""
    return bool(match and match["sign"]) or label in _UNIVERSAL or label in _LABELS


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
    if timezone is None:
        return None
    course = ZoneInfo(timezone)
    if not zone or zone in _UNIVERSAL:
        offset = timedelta(hours=int(match["hours"] or 0), minutes=int(match["minutes"] or 0))
        offset = offset if match["sign"] == "+" else -offset
    elif course.tzname(time) == zone:
        return time
    elif (meant := _labelled_offset(zone, course.utcoffset(time))) is not None:
        offset = meant
    else:
        return None
    return time.replace(tzinfo=fixed_zone(offset)).astimezone(course).replace(tzinfo=None)


def _labelled_offset(label: str, course: timedelta | None) -> timedelta | None:
    """Zones share labels: AST is Atlantic and Arabian. Only one near the course's is taken."""
    offsets = (timedelta(hours=hours) for hours in _LABELS.get(label, ()))
    near = [offset for offset in offsets if abs(offset - (course or timedelta())) <= _NEAR]
    return near[0] if len(near) == 1 else None

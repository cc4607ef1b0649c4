"""Keeping the list of notices short enough to be read."""

from collections import defaultdict
from collections.abc import Hashable, Sequence

from problemgen.course.submissions import Notice
from problemgen.errors import listed

# These have one cause and one remedy, however many students they touch.
SAID_ONCE = ("no-time", "record", "stray-file")
_MOST_ALIKE = 20


def collapse(notices: Sequence[Notice], most_ids: int = 100) -> list[Notice]:
    """One notice for a cause that many share, and at most twenty of a kind for one student."""
    groups: dict[Hashable, list[Notice]] = defaultdict(list)
    for notice in notices:
        groups[_group(notice)].append(notice)
    collapsed = []
    for notice in notices:
        alike = groups[_group(notice)]
        if len(alike) <= (1 if notice.kind in SAID_ONCE else _MOST_ALIKE):
            collapsed.append(notice)
        elif notice is alike[0]:
            collapsed += (
                [_for_all(alike, most_ids)] if notice.kind in SAID_ONCE else _first_few(alike)
            )
    return collapsed


def _group(notice: Notice) -> Hashable:
    if notice.kind not in SAID_ONCE:
        return notice.kind, notice.student_id
    return notice.kind, notice.message, "" if notice.kind == "no-time" else notice.file


def _for_all(alike: list[Notice], most_ids: int) -> Notice:
    first, ids = alike[0], [notice.student_id for notice in alike]
    file = first.file if all(notice.file == first.file for notice in alike) else ""
    message = f"{first.message} It concerns {len(ids):,} students: {listed(ids, most_ids)}."
    return first._replace(student_id="", file=file, message=message)


def _first_few(alike: list[Notice]) -> list[Notice]:
    rest = alike[_MOST_ALIKE - 1 :]
    files = list(dict.fromkeys(notice.file for notice in rest))
    message = f"And {len(rest):,} more of this kind, in {listed(files)}."
    summary = rest[0]._replace(message=message, affects_score=any(n.affects_score for n in rest))
    return [*alike[: _MOST_ALIKE - 1], summary]

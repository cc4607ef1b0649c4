"""Names in a download from Canvas."""

import re
from collections.abc import Collection

from problemgen.exchange.downloads.sender import Sender

_NOT_BLACKBOARD = r"(?!(?:[^_]+_)?attempt_\d{4}-)"
_FILE = rf"(?:(?P<attachment>[1-9]\d*)_{_NOT_BLACKBOARD}|(?=(?:text|link)\.html$)).+"
_NAMED = re.compile(rf"(?P<name>[^\sA-Z.]*?)_(?P<late>LATE_)?(?P<user>[1-9]\d*)_{_FILE}")
_ANONYMOUS = re.compile(rf"(?P<late>LATE_)?anon_[A-Za-z0-9]+_{_FILE}")
_NOT_A_PERSON = re.compile(r"(hw|homework|assignment|answers?|sheet|lab|quiz|ps|pset|week|)\d*")


def identify(name: str, canvas_ids: Collection[str]) -> Sender | None:
    """Read `<name>[_LATE]_<user id>_<attachment id>_<file>`, where the name may be a group's."""
    if match := _ANONYMOUS.fullmatch(name):
        return Sender("canvas", {}, late=bool(match["late"]))
    match = _NAMED.fullmatch(name)
    if not match or not (match["late"] or _is_typical(match) or _is_known(match, canvas_ids)):
        return None
    return Sender(
        "canvas",
        {"canvas_id": match["user"]},
        name=match["name"],
        late=bool(match["late"]),
        serial=int((match["attachment"] or "0")[:20]),
    )


def attachment(path: str, canvas_ids: Collection[str]) -> tuple[str, str]:
    """The name that Canvas gave the upload which `path` belongs to, and its user's id."""
    *folders, file = path.split("/")
    for name in [*(folder for folder in folders if folder.lower().endswith(".zip")), file]:
        if sender := identify(name, canvas_ids):
            return name, sender.identifiers.get("canvas_id", "")
    return "", ""


def _is_typical(match: re.Match[str]) -> bool:
    """One word and long ids keep `hw_3_20481937_answers.csv` and dates from matching."""
    is_person = "_" not in match["name"] and not _NOT_A_PERSON.fullmatch(match["name"])
    return is_person and all(len(id_) > 2 for id_ in match.group("user", "attachment") if id_)


def _is_known(match: re.Match[str], canvas_ids: Collection[str]) -> bool:
    """The 3 of `hw_3_20481937_answers.csv` can be somebody's id by chance."""
    by_chance = len(match["user"]) < 3 and _NOT_A_PERSON.fullmatch(match["name"])
    return match["user"] in canvas_ids and not by_chance

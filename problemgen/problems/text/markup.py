"""The other ways in which authors write maths, money and lists, turned into the plain markup."""

import re

# It stands on each side of the name of a value that a template prints.
MARK = "\ue000"
BULLET = "•\xa0"

_PRICE = rf"(?:\d(?:[\d,.]*\d)?[kM]?|{MARK}\w+{MARK})"
_PROSE = rf"(?:[^$\\=^_<>{MARK}]|{MARK}=?\w+{MARK})*"
_LAST_PRICE = rf"\$(?={_PRICE}(?![\w^_\\]|\s*[-+=<>\\])[^$]*(?:\Z|\\\$))"
_AFTER_PRICE = r"(?<=\d)\$(?=[\s.,;)]|\Z)(?![^$]*[^\d$]\$)"


def _money(between: str) -> str:
    """A dollar sign whose next $ opens another price or some maths, or which has no next."""
    following = rf"\$(?:\d|{MARK})|[\s(]\$\$?[^\s$][^$]*\$"
    return rf"\$(?={_PRICE}{between}(?:{following}))|{_LAST_PRICE}|{_AFTER_PRICE}"


# Readings of the dollar signs, the likeliest first. The last knows no money.
_READINGS = [
    re.compile(
        r"\\[$*]"
        r"|\s*\$\$(?P<shown>[^$]+)\$\$(?P<stop>[.,;]?)\s*|\s*\\\[(?P<also_shown>[^$]+?)\\\]\s*"
        rf"|\\\((?P<inline>[^$]+?)\\\)|(?P<money>{money})|\$[^$]+\$|(?P<lone>\$)"
    )
    for money in (_money(_PROSE), _money("[^$]*"), "(?!)")
]
_ITEM = re.compile(r"[ \t]*(?:[-*•]|(?P<count>\(?(?P<place>\d{1,2}|[a-z])[.)]))[ \t]+(?=\S)")
MATHS = re.compile(r"(?<!\\)\$([^$]+)\$")


def plain_markup(source: str) -> str:
    r"""
    >>> plain_markup(r"\(x\) costs $5 plus $2")
    '$x$ costs \\$5 plus \\$2'
    """
    for reading in _READINGS:
        if not any(match["lone"] for match in reading.finditer(source)):
            return _with_lists(reading.sub(_delimited, source)).strip()
    return source


def starts_item(text: str) -> bool:
    """Whether a paragraph of the plain markup is an item of a list."""
    return bool(re.match(r"(?:•|\(?\w{1,2}[.)])\xa0", text))


def _delimited(match: re.Match[str]) -> str:
    if shown := match["shown"] or match["also_shown"]:
        return f"\n\n${shown}{match['stop'] or ''}$\n\n"
    if match["inline"]:
        return f"${match['inline']}$"
    return r"\$" if match["money"] else match[0]


def _with_lists(source: str) -> str:
    """Each item as a paragraph. One line alone may open with a minus sign or end a sentence."""
    if "\n" not in source:
        return source
    lines = MATHS.sub(lambda maths: maths[0].replace("\n", " "), source).split("\n")
    items = {row: match for row, line in enumerate(lines) if (match := _ITEM.match(line))}
    places = [match["place"] for match in items.values()]
    for row, match in items.items():
        if place := match["place"]:
            is_item = not _neighbours(place).isdisjoint(places) and not {"1", "a"}.isdisjoint(
                places
            )
        else:
            is_item = places.count(None) > 1 or lines[row - 1].rstrip()[-1:] in ("", ":")
        if is_item:
            label = f"{match['count']}\xa0" if place else BULLET
            lines[row] = f"\n{label}{lines[row][match.end() :]}"
    return "\n".join(lines)


def _neighbours(place: str) -> set[str]:
    if place.isdigit():
        return {str(int(place) - 1), str(int(place) + 1)}
    return {chr(ord(place) - 1), chr(ord(place) + 1)}

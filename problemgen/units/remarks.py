"""The words around an answer: those that change nothing, and those that might."""

import re
from collections.abc import Iterator


def _any_of(words: str) -> str:
    return rf"(?:{'|'.join(words.split())})".replace("_", " ")


_ROUGHLY = _any_of(
    r"approx(?:imately|\.)? appx\.? aprox\.? about around roughly nearly circa ca\.?"
    r" env(?:iron|\.)? etwa ungefähr exactly"
)
_ANSWER = _any_of(r"(?:final_|my_)?ans(?:wer|\.)? result so thus therefore hence i_got i_think")
_PART_LABEL = r"\(?\d{0,2}[a-z]\) "
_LEAD_IN = re.compile(
    rf"(?:{_PART_LABEL})?(?:(?:[=≈~∴→Ø⌀约約]|->|{_ROUGHLY}(?![a-z])|{_ANSWER}\b(?! is)[:,]?"
    r"|(?:[a-z' ]+ (?:is|are|was|equals|be|es|est|ist)|it's)(?= )) ?)*",
    re.IGNORECASE,
)
# Words that deny, hedge, bound, scale or compute.
_DOUBT = re.compile(
    r"\b"
    + _any_of(
        "or(?!_so) oder ou either but maybe perhaps possibly between wrong incorrect ignore never"
        " (?:not|no|nicht|pas)(?!_(?!this|right|correct|the_answer)[a-z]{3})"
        " isn't than least most"
        " plus minus negative times x(?!.(?:axis|direction)) twice"
        " doubled? half halved divided squared cubed root"
        " per por par pro hundreds? thousands? millions? billions? lakhs? crores? mil mille"
        " kilo mega milli micro imp imperial uk metric nautical log ln pi"
    )
    + r"\b",
    re.IGNORECASE,
)
_PRECISION = re.compile(
    r"(?:(?:rounded|correct) )?(?:to )?(?:\d|one|two|three|four|five) ?"
    r"(?:s\.? ?f|d\.? ?p|sig(?:nificant)?\.? ?(?:fig(?:ure)?|digit)s?|decimal(?:s| places?)?)\b\.?",
    re.IGNORECASE,
)
_REASON = _any_of(
    "using with at assuming taking from since because when for see after via by"
    r" part step eqn?\.? equation fig\.? figure table"
)
# Where a remark may hold numbers of its own: "at 20 °C", "g = 9.81", "Re > 4000".
_CONDITION = re.compile(
    rf"(?:\b{_REASON} |@)[^()]*|\b(?:g|rho|ρ) ?=[^()]*|(?:\b[^\W\d]\w* ?|(?<=\())[<>≤≥]=?[^()]*",
    re.IGNORECASE,
)
_WORDS = re.compile(r"""(?:[^\W\d]|[ ()\[\],;:.'"!?#✓✔↑↓←→-])*""")
# What may follow a bare number, where any other word might be a unit that is not known.
_FAMILIAR = re.compile(
    rf"(?:\W*(?:{_ROUGHLY}|"
    + _any_of(
        "rounded estimated? ans(?:wer)? i think or_so ish total each net max(?:imum)? minimum"
        " average mean rms ac dc up(?:wards?)? down(?:wards?)? left right in(?:wards?) outwards?"
        " (?:anti|counter)?-?clockwise c?cw acw compressi(?:on|ve) tensi(?:on|le) north south east"
        " west horizontal(?:ly)? vertical(?:ly)? laminar turbulent transitional flow head loss"
        " peak"
        " gain rise drop increase decrease lagging leading chart graph efficiency efficient"
        " in(?=_[a-z]) to the of so is read"
    )
    + r")\b)*\W*",
    re.IGNORECASE,
)
_BELOW_ATMOSPHERE = re.compile(r"\b(?:vac(?:uum)?|(?:below|under) atm\w*|unterdruck)\b", re.I)
_DATUM = re.compile(r"\b(?:(gauge|gage|guage|(?:above|over) atm)|abs(?:olute)?\b)", re.IGNORECASE)
_BREAK = re.compile(r" |(?=[(\[,;!?])")
_MOST_UNIT_WORDS = 7


def drop_lead_in(text: str) -> str:
    """Tidy text without its opening "about", "≈" or "the answer is"."""
    match = _LEAD_IN.match(text)
    return text[match.end() :] if match and not casts_doubt(match[0]) else text


def casts_doubt(words: str) -> bool:
    return _DOUBT.search(words) is not None


def units_and_remarks(text: str) -> Iterator[tuple[str, str]]:
    """Each way to cut what follows a number into a unit and a remark, the longest unit first.

    >>> list(units_and_remarks("kN (up)"))[:2]
    [('kN (up)', ''), ('kN', '(up)')]
    """
    cuts = [gap.start() for gap in _BREAK.finditer(text)][:_MOST_UNIT_WORDS]
    pairs = ((text[:cut].strip(" ."), text[cut:].strip()) for cut in [len(text), *cuts[::-1], 0])
    yield from dict.fromkeys(pairs)


def is_harmless(remark: str, value: float) -> bool:
    """Whether the value stands as it is. A vacuum is harmless only once it has its minus sign."""
    if casts_doubt(_PRECISION.sub("", remark)) or (value > 0 and _BELOW_ATMOSPHERE.search(remark)):
        return False
    return _WORDS.fullmatch(_without_numbers(remark)) is not None


def is_familiar(remark: str) -> bool:
    """Whether a harmless remark is surely no unit."""
    return _FAMILIAR.fullmatch(_BELOW_ATMOSPHERE.sub("", _without_numbers(remark))) is not None


def datum_in(remark: str) -> str:
    """ "gauge" or "absolute", if the remark says so."""
    match = _DATUM.search(remark)
    return "" if match is None else "gauge" if match[1] else "absolute"


def _without_numbers(remark: str) -> str:
    return _CONDITION.sub("", _PRECISION.sub("", remark))

"""Which option a typed choice names: by its letter, its name, its text or a short sentence."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from typing import NamedTuple

from problemgen.problems.model import option_key
from problemgen.units.tidying import tidy

_LONGEST_SENTENCE = 300
_LEAD_IN = re.compile(
    r"(?:(?:(?:the |my |final |correct )*(?:ans(?:wer)?|option|choice|letter)(?: is)?\b"
    r"|i (?:choose|chose|pick|think|say)\b|it(?: is|'s)(?= \w\b(?! \w))"
    r"|respuesta|réponse|antwort)[ :=.-]*)*",
    re.IGNORECASE,
)
_LETTER = re.compile(r"[(\[]?([a-z])(?:(?P<stop>[)\].:,;=!]+| ?[-(=]|$)| ) ?(.*)", re.IGNORECASE)
_LAST_LETTER = re.compile(r"(.+?) ?[(\[](?:option )?([a-z])[)\]]", re.IGNORECASE)
_CLAUSE_END = re.compile(r"[(,;:!]|\. | - | (?=(?:because|since|as|so|due to)\b)", re.IGNORECASE)
_HEDGE = re.compile(
    r"\b(?:or|maybe|perhaps|either|neither|both|unless|wrong|incorrect"
    r"|idea|clue|actually|instead|and [b-hj-z])\b|\?"
)
_REASON = re.compile(r"(?:because|since|as|is (?:right|correct)|I think)\b")
_NEGATION = re.compile(r"\b(?:not|no|never|cannot)\b|n't\b")
_FILLER = frozenset(
    [
        "a",
        "an",
        "the",
        "it",
        "its",
        "it's",
        "is",
        "are",
        "be",
        "will",
        "would",
        "does",
        "do",
        "there",
        "this",
        "flow",
        "pump",
        "type",
        "regime",
        "fully",
        "clearly",
        "definitely",
        "in",
        "of",
    ]
)
_YES_OR_NO = {
    **dict.fromkeys(
        ["y", "yeah", "yep", "true", "ja", "oui", "si", "sí", "sim", "да", "是"], "yes"
    ),
    **dict.fromkeys(["n", "nope", "false", "nein", "non", "não", "nao", "nee", "нет", "否"], "no"),
}


class Wording(NamedTuple):
    """A choice as one student sees it. Each sequence is in the order of the sheet's letters."""

    question: str
    names: Sequence[str]
    texts: Sequence[str]


def read_letter(text: str, count: int) -> int | None:
    """The place of the option, where the answer is its letter and nothing more."""
    match = _LETTER.fullmatch(text if len(text) == 1 and text.isascii() else _bare(text))
    return _place(match[1], count) if match and not match[3] else None


def read_words(text: str, wording: Wording) -> int | None:
    """The place of the one option that the words name. None if they hedge, or name two."""
    bare = _bare(text)
    match = _LETTER.fullmatch(bare)
    letter = _place(match[1], len(wording.names)) if match else None
    if match and letter is not None and match["stop"]:
        if _bears_out(match[3], letter, wording) and _exactly(text, wording) in (None, letter):
            return letter
        return _exactly(text, wording)
    if (place := _exactly(text, wording)) is not None or len(text) > _LONGEST_SENTENCE:
        return place
    if match and letter is not None:
        # "A radial pump" opens with an article, but "A no" with a letter.
        is_article = match[1] in "Aa" and _exactly(match[3], wording) is None
        is_named = _in_sentence(match[3], wording) is not None
        if _REASON.match(match[3]) or (is_named and not is_article):
            return letter if _bears_out(match[3], letter, wording) else None
    if last := _LAST_LETTER.fullmatch(bare):
        place = _in_sentence(last[1], wording)
        return place if place == _place(last[2], len(wording.names)) else None
    return _in_sentence(bare, wording)


def _bare(text: str) -> str:
    text = tidy(text[: _LONGEST_SENTENCE + 1]).strip("*")
    match = _LEAD_IN.match(text)
    return text[match.end() :] if match else text


def _place(letter: str, count: int) -> int | None:
    place = ord(letter.upper()[0]) - ord("A")
    return place if 0 <= place < count else None


def _exactly(words: str, wording: Wording) -> int | None:
    """The one option that has this name or, failing that, this text."""
    typed = option_key(tidy(words))
    for key in (typed, _YES_OR_NO.get(typed)) if typed else ():
        for labels in (wording.names, wording.texts):
            if fits := [i for i, label in enumerate(labels) if key == option_key(tidy(label))]:
                return fits[0] if len(fits) == 1 else None
    return None


def _bears_out(words: str, place: int, wording: Wording) -> bool:
    """Whether the words after a letter name its option, or are only a remark on it."""
    named = _exactly(words, wording)
    named = _in_sentence(words, wording) if named is None else named
    if named is not None:
        return named == place
    others = [*wording.names, *wording.texts]
    del others[len(wording.names) + place], others[place]
    is_misspelt = get_close_matches(words.lower(), [label.lower() for label in others], cutoff=0.75)
    return not is_misspelt and _is_harmless(words, place, wording)


def _in_sentence(text: str, wording: Wording) -> int | None:
    """The first clause names the option, and what follows must not take it back."""
    if (place := _exactly(text, wording)) is not None:
        return place
    ends = [end.start() for end in _CLAUSE_END.finditer(text)]
    for end in [len(text), *reversed(ends)]:
        if (place := _in_clause(text[:end], wording)) is not None:
            return place if _is_harmless(text[end:], place, wording) else None
    if (first := re.match(r"(yes|no) ((?:it|the|there)\b.*)", text, re.IGNORECASE)) is not None:
        return _in_sentence(f"{first[1]}, {first[2]}", wording)
    return None


def _in_clause(clause: str, wording: Wording) -> int | None:
    """An option's name or text, among words that are its own, the question's or mere filler."""
    if (place := _exactly(clause, wording)) is not None:
        return place
    if answer := _echo(clause, wording.question):
        return _exactly(answer, wording)
    named = _mentioned(clause, wording)
    if len(named) != 1:
        return None
    (place,) = named
    if wording.names[place].lower() in ("yes", "no"):
        return None
    extra = set(_words(clause)) - set(_words(f"{wording.names[place]} {wording.texts[place]}"))
    said = " ".join(extra)
    if _NEGATION.search(said) or _HEDGE.search(said) or "?" in clause:
        return None
    return place if extra <= _FILLER | set(_words(wording.question)) else None


def _echo(clause: str, question: str) -> str:
    """ "yes" or "no", where "it does not cavitate" answers "Does the pump cavitate?"."""
    asked = [word[:6] for word in _words(question) if word not in _FILLER]
    said = [word[:6] for word in _words(clause) if not (word in _FILLER or _NEGATION.search(word))]
    denials = len(_NEGATION.findall(clause.lower()))
    is_more = re.search(r"\w[,;:(]|\?|^no (?:it|the|there)\b", clause, re.IGNORECASE)
    if len(asked) != 1 or said != asked or denials > 1 or is_more:
        return ""
    return "no" if denials else "yes"


def _is_harmless(remark: str, place: int, wording: Wording) -> bool:
    said, name = remark.lower(), wording.names[place].lower()
    letters = {_place(letter, len(wording.names)) for letter in re.findall(r"\b[A-Z]\b", remark)}
    if _HEDGE.search(said) or letters - {place, None} or re.fullmatch(r"\W*(?:not|[a-z])\W*", said):
        return False
    if name in ("yes", "no"):
        # "Yes, it does not" and "No, it does" say both.
        echo = _echo(said, wording.question)
        denies = re.match(r"\W*(?:it|there) \w+(?: not|n't)", said)
        affirms = re.fullmatch(r"\W*(?:it|there) (?:does|is|will)\W*", said)
        if (denies if name == "yes" else affirms) or echo not in ("", name):
            return False
    denied = re.findall(r"\bnot (\w+)", said)
    if place in _mentioned(" ".join(denied), wording):
        return False
    return _mentioned(re.sub(r"\bnot \w+", "", said), wording) <= {place}


def _mentioned(text: str, wording: Wording) -> set[int]:
    padded = f" {' '.join(_words(text))} "
    return {
        place
        for place, labels in enumerate(zip(wording.names, wording.texts, strict=True))
        if any(f" {' '.join(_words(label))} " in padded for label in labels if _words(label))
    }


def _words(text: str) -> list[str]:
    return re.findall(r"(?:(?<!\w)[-.]+(?=\d))?[^\W_]+(?:['.][^\W_]+)*|[<>≤≥]", text.casefold())

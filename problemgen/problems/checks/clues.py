"""What an author's own words say that a given or a step is."""

import re
from functools import lru_cache

from problemgen.problems.model import Problem, Variable

_CLAUSE_END = re.compile(r"[.;:?!,]\s|\}\}|\{\{|\b(?:and|when|if|while|whose|that|which)\b")
_ASKED_END = re.compile(r"[,;?]|\{\{|\b(?:after|when|if|for|that|which|with|given|at|from)\b")


def is_said(problem: Problem, variable: Variable, before: str, after: str = "(?!)") -> bool:
    """Whether the words just before its value, or just after it, match these patterns.

    For a step, the words before are the start of its question.
    """
    return any(
        re.search(before, lead, re.IGNORECASE) or re.match(after, tail, re.IGNORECASE)
        for lead, tail in _surroundings(problem, variable.name)
    )


def sheet_words(problem: Problem) -> str:
    asks = (step.ask.source for step in problem.steps.values() if step.ask)
    return " ".join(" ; ".join([problem.statement.source, *asks, problem.title]).split())


@lru_cache(maxsize=256)
def _surroundings(problem: Problem, name: str) -> list[tuple[str, str]]:
    if name in problem.steps and (ask := problem.steps[name].ask):
        return [(_ASKED_END.split(ask.source)[0].strip(), "")]
    text = sheet_words(problem)
    return [
        (_CLAUSE_END.split(text[: found.start()])[-1].strip(), text[found.end() :].strip())
        for found in re.finditer(rf"\{{\{{ ?{name}(?:\.eq)? ?\}}\}}", text)
    ]

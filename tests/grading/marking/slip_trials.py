"""Simulated students who slip once, or guess. `python -m benchmarks.slips` runs many of them."""

import random
from collections import Counter
from itertools import pairwise

from problemgen.course.submissions import Submission, Typed
from problemgen.grading.marking.verdicts import mark_submissions
from problemgen.problems.text.symbols import plain_symbol
from tests.classroom import assignment_of, assignment_text, issue_class
from tests.grading.marking.by_hand import Calculator


def miscopied(value, rng):
    """Two neighbouring digits swapped, or one digit wrong."""
    text = list(f"{value:.10g}")
    end = text.index("e") if "e" in text else len(text)
    first = next((i for i, c in enumerate(text) if c in "123456789"), 0)
    places = [i for i in range(first, end) if text[i].isdigit()]
    pairs = [(a, b) for a, b in pairwise(places) if text[a] != text[b]]
    if pairs and rng.random() < 0.5:
        a, b = rng.choice(pairs)
        text[a], text[b] = text[b], text[a]
    else:
        place = rng.choice(places)
        text[place] = rng.choice([d for d in "123456789" if d != text[place]])
    return float("".join(text))


def random_factor(rng):
    return rng.uniform(1.1, 3) ** rng.choice((-1, 1))


class Trial:
    """A class that is set one problem."""

    def __init__(self, problem_id, size):
        self.record = issue_class(assignment_of(assignment_text([problem_id])), size)
        self.problem = self.record.tasks[problem_id].problem
        self.calculator = Calculator(self.problem)
        self.rng = random.Random(problem_id)

    def slips(self):
        """Every student miscopies each given, and gets each unasked step wrong, in turn."""
        problem = self.problem
        used = frozenset().union(*(problem.ancestors[name] for name in problem.parts))
        names = [n for n, given in problem.givens.items() if not given.hidden]
        names += [n for n, step in problem.steps.items() if not step.ask and not step.options]
        cases = [(s, n) for n in names if n in used for s in self.record.sheets.values()]
        worked = [(sheet, name, self._work(sheet, name)) for sheet, name in cases]
        finished = [case for case in worked if case[2]]
        counts = Counter({"no value": len(worked) - len(finished)})
        named = {mistake.says for mistake in problem.mistakes}
        marked = self._mark([(sheet, answers) for sheet, _, answers in finished])
        for (_, name, _), parts in zip(finished, marked, strict=True):
            lost = [part for part in parts if part.points < part.max_points]
            counts[("no part", "one part", "more parts")[min(len(lost), 2)]] += 1
            if lost and name in problem.givens:
                counts["miscopies"] += 1
                symbol, said = plain_symbol(problem.givens[name].symbol), lost[0].diagnosis
                if f"you used {symbol} = " in said:
                    counts["told rightly"] += 1
                elif said.startswith("It looks as though") or said in named:
                    counts["told otherwise"] += 1
        return counts

    def guesses(self):
        """Each number is the key, off by a random factor of its own."""
        handed_in = [
            (
                sheet,
                {
                    n: sheet.variants[0].values[n] * random_factor(self.rng)
                    for n in self.problem.tolerances()
                },
            )
            for sheet in self.record.sheets.values()
        ]
        parts = [p for parts in self._mark(handed_in) for p in parts if p.verdict != "blank"]
        return Counter(
            guesses=len(parts),
            carried=sum(part.verdict == "carried" for part in parts),
            told=sum(part.diagnosis.startswith("It looks as though") for part in parts),
        )

    def _work(self, sheet, slipped):
        rng, givens = self.rng, dict(sheet.variants[0].values)
        if slipped in self.problem.givens:
            givens[slipped] = miscopied(givens[slipped], rng)
        figures = rng.choice((4, 12))

        def written(name, value):
            value *= random_factor(rng) if name == slipped else 1
            if self.problem.steps[name].reading:
                return float(f"{value * rng.uniform(0.99, 1.01):.3g}")
            return float(f"{value:.{figures}g}")

        return self.calculator.work(givens, written)

    def _mark(self, handed_in):
        submissions = []
        for sheet, answers in handed_in:
            figures, typed = self.rng.choice((3, 4)), {}
            for part in self.record.questions(sheet)[0].parts:
                if (value := answers.get(part.name)) is not None:
                    text = value if isinstance(value, str) else f"{value:.{figures}g}"
                    typed[part.label] = Typed(text, self.problem.steps[part.name].unit.text)
            submissions.append(Submission(sheet.student_id, sheet.code, typed, "answers.csv"))
        return mark_submissions(self.record, submissions)

"""Partial credit, long lists of options, names from a table, and figures as options."""

from string import ascii_uppercase

import pytest

from problemgen.course.submissions import Submission, Typed
from problemgen.documents.figures.figure import figures_of
from problemgen.documents.problem import asked
from problemgen.documents.steps import workings
from problemgen.errors import ProblemError
from problemgen.grading.marking.verdicts import mark_submissions
from problemgen.problems.text import plain_text
from problemgen.problems.tolerance import DEFAULT_TOLERANCE
from tests.grading.marking.test_follow_through import marker_for
from tests.grading.marking.test_kinds import one_problem
from tests.problems.samples import problem_of
from tests.test_recipes import RECIPES

# The key is 20, and each option applies if y is under its limit.
HEAD = 'title = "T"\nstatement = "S"\ngiven.x.value = 10\n[step.y]\nformula = "2 * x"\nask = "y"\n'
PARTIAL = "all_that_apply = true\npartial_credit = true"
CHAIN = RECIPES["A lifting chain"]
ONE_CHAIN = CHAIN.replace("range = [200, 2400], step = 10", "value = 1000").replace("4, 5", "5")
STONE = RECIPES["A falling stone"]


def under(limits, keys="", last=""):
    options = "".join(f'{{ name = "under {x}", when = "y < {x}" }},' for x in limits)
    return f'{HEAD}[step.which]\nask = "Which?"\n{keys}\noptions = [{options}{last}]'


def question_of(text):
    record = one_problem(text)
    return record.questions(next(iter(record.sheets.values())))[0]


def last_part(text):
    return asked(question_of(text), DEFAULT_TOLERANCE)[-1].parts[-1]


@pytest.mark.parametrize(
    ("answers", "verdict", "points"),
    [
        (["20", "CDE"], "correct", 1),
        (["20", "CD"], "wrong", 2 / 3),
        (["20", "BCDE"], "wrong", 1 / 2),
        (["20", "ACD"], "wrong", 1 / 6),
        (["20", "AC"], "wrong", 0),
        (["20", "all"], "wrong", 0),
        (["20", "none"], "wrong", 0),
        (["20", ""], "blank", 0),
        # What is carried earns half, and never less than it would against the key.
        (["45", "E"], "carried", 1 / 2),
        (["35", "DE"], "carried", 2 / 3),
        (["7", "BC"], "wrong", 1 / 4),
        (["7", "all"], "wrong", 0),
    ],
)
def test_a_selection_earns_partial_credit(answers, verdict, points):
    part = marker_for(under([5, 10, 30, 40, 50], PARTIAL))(answers)[1]
    assert (part.verdict, part.points) == (verdict, pytest.approx(points))


def test_partial_credit_is_only_where_the_sheet_says_so():
    plain = under([5, 30, 40], "all_that_apply = true")
    assert marker_for(plain)(["20", "B"])[1].points == 0
    assert "share" not in plain_text(last_part(plain).question)
    assert "share" in plain_text(last_part(under([5, 30, 40], PARTIAL)).question)


def test_every_letter_can_be_an_option():
    ladder = under([*range(-22, 1), 10, 30], last='{ name = "more" }')
    mark = marker_for(ladder)
    assert [letter for letter in ascii_uppercase if mark(["20", letter])[1].points] == ["Y"]
    assert mark(["20", "Y, and z"])[1].verdict == "unreadable"
    solution = workings(question_of(ladder).variant, {"y": "a", "which": "b"}, 4)
    assert len(solution[1].steps[0].equations) == 2
    mark = marker_for(under([30, *range(-23, 1), 40], "all_that_apply = true"))
    assert [mark(["20", text])[1].points for text in ("AZ", "z, a", "Z")] == [1, 1, 0]


def test_an_option_does_not_repeat_its_letter():
    text = HEAD + '[step.z]\nask = "?"\nanswer = "A"\noptions = [{ name = "A" }, { name = "B" }]'
    assert last_part(text).options == (("A", ()), ("B", ()))


def test_a_size_is_answered_by_its_name():
    mark = marker_for(ONE_CHAIN)
    answers = ["49.05,K7", "49.05,C", "49.05,K8", "70,k8", "70,K10", "200,K10"]
    verdicts = ["correct", "correct", "wrong", "carried", "wrong", "wrong"]
    assert [mark(text)[1].verdict for text in answers] == verdicts


def test_figures_are_shuffled_and_keep_one_letter():
    record = one_problem(STONE.replace("[14, 8]", "[14, 8]\ncaption = 'straight'", 1), 12)
    seen = set()
    for sheet in record.sheets.values():
        captions = [plain_text(each.caption) for each in figures_of(sheet.variants[0], "sheet")]
        assert captions in (["A. straight", "B"], ["A", "B. straight"])
        line, parabola = "AB" if "straight" in captions[0] else "BA"
        seen.add(line)
        handed_in = [
            Submission(sheet.student_id, sheet.code, {"1a": Typed(a), "1b": Typed(b)}, "a.csv")
            for a, b in ((line, parabola), (parabola, "parabola"))
        ]
        verdicts = [part.verdict for parts in mark_submissions(record, handed_in) for part in parts]
        assert verdicts == ["correct", "correct", "wrong", "unreadable"]
    assert seen == {"A", "B"}


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (under(range(27), "all_that_apply = true"), "26"),
        (under([5], "partial_credit = true", '{ name = "no" }'), "needs `all_that_apply`"),
        (CHAIN.replace('"next_size(', '"2 * next_size('), "column of names"),
        (CHAIN.replace("next_size(", "interp("), "column of names"),
        (CHAIN.replace("chains.B, chains.name", "chains.name"), "column of names"),
        (CHAIN.replace('"K6"', '"K5"'), "same name"),
        (CHAIN.replace("[step.chain]", '[step.chain]\nunit = "m"'), "cannot have this"),
        (STONE.replace("figure = 2", "figure = 3"), "no figure 3"),
        (STONE.replace("fig_line", "A"), "longer name"),
        (STONE.replace(", figure = 2", ""), "of its own"),
        (STONE.replace("figure = 1,", "figure = 1, text = 'up',"), "no text"),
        (
            STONE.replace("figure = 2", "figure = 1", 1).replace("figure = 1", "figure = 2", 1),
            "only one letter",
        ),
    ],
    ids=lambda text: text[-20:],
)
def test_what_cannot_be_asked_is_refused(text, says):
    with pytest.raises(ProblemError, match=says):
        problem_of(text)

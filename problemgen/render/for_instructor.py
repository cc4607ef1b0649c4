"""Words that were written for one student, as the instructor is shown them."""

from problemgen.course.record import Record
from problemgen.course.submissions import Notice
from problemgen.problems.text import plain_text
from problemgen.problems.text.spans import Amount, Words
from problemgen.problems.variants.variant import Variant


def class_questions(record: Record) -> dict[str, str]:
    """By `problem.step`, what each part asks. Numbers differ between sheets, and are left out."""
    # Most sheets ask the same parts, so only the last with each set of them is looked into.
    latest: dict[tuple[str, tuple[str, ...]], Variant] = {}
    for sheet in reversed([*record.sheets.values()]):
        for variant in sheet.variants:
            latest.setdefault((variant.problem.id, variant.parts), variant)
    askers = {
        f"{variant.problem.id}.{name}": (variant, name)
        for variant in reversed(latest.values())
        for name in variant.parts
    }
    return {
        step: plain_text(
            tuple(Words("…") if isinstance(s, Amount) else s for s in variant.question(name))
        )
        for step, (variant, name) in askers.items()
    }


def notice_text(notice: Notice) -> str:
    """An unreadable answer's notice quotes the student's feedback, which may give them an order.

    >>> notice_text(Notice("unreadable-answer", "7", "", "Part 1a: Give just one.", part="1a"))
    'For part 1a, the student is told: “Give just one.”'
    """
    part, _, told = notice.message.partition(": ")
    if notice.kind == "unreadable-answer" and part == f"Part {notice.part}":
        return f"For part {notice.part}, the student is told: “{told}”"
    return notice.message

"""The `validate` command."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from problemgen.cli.terminal import encoding_option

if TYPE_CHECKING:
    from problemgen.units import DecimalMark
    from problemgen.workflow.validate import PartReading

_LONGEST_SHOWN = 60


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@encoding_option
@click.option(
    "--decimal-mark",
    type=click.Choice(["point", "comma"]),
    help="The course's decimal mark, if your instructor has set one.",
)
def validate(file: Path, encoding: str | None, decimal_mark: str | None) -> None:
    """Show how an answer file will be read (for students).

    It needs no key, and does not say whether an answer is right. The exit status is 1 if
    anything cannot be read.

    \b
    Examples:
      problemgen validate answers.csv
      problemgen validate answers.xlsx
      problemgen validate answers.csv --encoding cp1250
    """
    from problemgen.workflow.validate import validate as read

    marks: dict[str | None, DecimalMark] = {"point": ".", "comma": ","}
    result = read(file, encoding=encoding, decimal_mark=marks.get(decimal_mark))
    if result.parts:
        _say(f"Student {result.student_id or 'not given'}, sheet {result.sheet or 'not given'}")
    for part in result.parts:
        _say(f"  {part.part:<4} {_describe(part)}  {part.remark}".rstrip())
    for line in (*result.notes, *result.faults):
        _say(line)
    if not result.ok:
        _say("Not ready to hand in. Mend what is named above, save, and run this again.")
        raise click.exceptions.Exit(1)
    answered = sum(part.state != "blank" for part in result.parts)
    _say(f"The file is readable, with {answered} of {len(result.parts)} parts answered.")


def _describe(part: "PartReading") -> str:
    if part.state == "number":
        return part.read_as
    if part.state == "blank":
        return "blank"
    if part.read_as:
        return f"{part.state} {part.read_as}"
    return f'{part.state}: "{part.typed[:_LONGEST_SHOWN]}"'


def _say(text: str) -> None:
    """Stricter than `say`: what is invisible in an answer shows as a space."""
    click.echo("".join(c if c.isprintable() else " " for c in text))

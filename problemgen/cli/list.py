"""The `list` command."""

import click

from problemgen.cli.terminal import counted, json_option, say, say_columns, say_json


@click.command("list")
@click.argument("words", metavar="[WORD]...", nargs=-1)
@click.option("--topic", help="Only this topic.")
@json_option
def list_command(words: tuple[str, ...], topic: str | None, as_json: bool) -> None:
    """List the problems in the bank, or those that mention every WORD.

    \b
    Examples:
      problemgen list
      problemgen list --topic pumps
      problemgen list cavitation --json
    """
    from dataclasses import asdict

    from problemgen.workflow.bank import list_problems

    found = list_problems(topic=topic, words=words)
    if as_json:
        say_json([asdict(listing) for listing in found])
        return
    say_columns(((p.id, p.topic, counted(len(p.parts), "part"), p.title) for p in found), indent="")
    say(f"{counted(len(found), 'problem')}. To see one: problemgen preview ID", err=True)

"""The `[online]` table: how a student works on the site. Nothing in it is printed on a sheet."""

from typing import Annotated, Literal

from pydantic import Field, StrictBool, StrictInt

from problemgen.problems.toml_files import Section

Shown = Literal["diagnoses", "verdicts", "score", "nothing"]


class Online(Section):
    attempts: Annotated[StrictInt, Field(ge=1, le=100)] = 3
    # What a student sees after an attempt. Each includes those after it.
    show: Shown = "diagnoses"
    solutions: Literal["after-deadline", "after-attempts", "now", "never"] = "after-deadline"
    # Whether work is taken after the deadline. Unset, it is taken if there is a late penalty.
    late: StrictBool | None = None
    practice: StrictBool = False

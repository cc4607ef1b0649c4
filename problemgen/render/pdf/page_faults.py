"""Laying a problem out on trial, to find what would spoil a page."""

import numpy as np

from problemgen.documents.catalogue import preview_document
from problemgen.documents.figures.figure import label_faults
from problemgen.errors import ProblemError
from problemgen.problems.model import Problem
from problemgen.problems.toml_files import located
from problemgen.problems.variants.draw import draw_variants
from problemgen.problems.variants.randomness import digest
from problemgen.problems.variants.variant import Variant, stack_values
from problemgen.render.pdf.setter import set_pdf

_CANDIDATES = 300


def page_faults(problem: Problem) -> list[str]:
    """Blemishes, such as labels that collide. What cannot be set at all is an error."""
    variants = _extreme_variants(problem)
    with located(ProblemError, problem.source.file):
        faults = [fault for variant in variants for fault in label_faults(variant)]
        warnings = set_pdf(preview_document([variants], paper_size="A4")).warnings
    return [f"{problem.source.file}: {fault}" for fault in dict.fromkeys([*faults[:5], *warnings])]


def _extreme_variants(problem: Problem) -> list[Variant]:
    """Those with the least and the greatest of each value, and enough to show a whole pool."""
    keys = [digest("layout", number) for number in range(_CANDIDATES)]
    variants = draw_variants(problem, keys).variants
    columns = stack_values(variants).values()
    rows = {int(end(column)) for column in columns for end in (np.argmin, np.argmax)}
    rows |= set({name: row for row, v in enumerate(variants) for name in v.parts}.values())
    return [variants[row] for row in sorted(rows)]

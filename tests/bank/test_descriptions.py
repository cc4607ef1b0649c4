"""A student who cannot see a schematic is told all that it shows."""

import pytest

from problemgen.problems.figures.model import Schematic
from problemgen.problems.loading.problem import load_problem
from problemgen.problems.source import bank_files

DRAWN = [name for name, path in bank_files().items() if '"schematic"' in path.read_text("utf-8")]


@pytest.mark.parametrize("problem_id", DRAWN)
def test_a_schematics_description_gives_every_value_that_its_labels_print(problem_id):
    figures = load_problem(problem_id).figures
    schematics = [figure for figure in figures if isinstance(figure, Schematic)]
    assert schematics
    for schematic in schematics:
        assert schematic.description, schematic.place
        lines = [line for label in schematic.labels.values() for line in label]
        printed = {name for line in lines for name in line.names}
        assert printed <= schematic.description.names, schematic.place

"""What Moodle 4.5 really sent, for made-up students."""

import json
from pathlib import Path

from problemgen.exchange.lti.claims import Launch
from problemgen.exchange.lti.services import students_in
from problemgen.exchange.lti.transport import Answer

DATA = Path(__file__).parents[2] / "data/lti"
JOSE = "4", "José Núñez-García", "s1@example.edu", "00073105", "s1"


def test_a_launch():
    claims = json.loads((DATA / "moodle-launch.json").read_bytes())
    launch = Launch.model_validate(claims | {"client_id": claims["aud"]})
    assert (launch.user, launch.role, launch.course[2:]) == (JOSE, "student", ("2", "2"))
    assert launch.grades.lineitem.endswith("/2/lineitems/7/lineitem?type_id=2")


def test_a_roster_without_its_teacher():
    students = students_in(Answer((DATA / "moodle-roster.json").read_bytes(), ""))
    assert len(students) == 8 and JOSE in students

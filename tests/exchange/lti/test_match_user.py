import pytest

from problemgen.course.students import Student
from problemgen.exchange.lti.match_user import Matcher, new_student
from problemgen.exchange.lti.platform import LmsUser

CLASS = [
    Student("00731", "José Núñez", "jn@example.edu", {"student_number": "00731"}),
    Student("1004", "Alex Smith", "as4@example.edu", {"student_number": "1004"}),
    Student("1005", "Alex Smith", "as5@example.edu", {"student_number": "1005"}),
    Student("rjones", "Robert Jones"),
    Student("mia@example.edu", "Mia Sample", "mia@example.edu"),
]


def outcomes(*users, taken=()):
    matcher = Matcher({student.student_id: student for student in CLASS})
    users = [LmsUser(str(place), *user) for place, user in enumerate(users)]
    return [m.student_id or ("doubt" if m.doubt else "new") for m in matcher.match(users, {*taken})]


@pytest.mark.parametrize(
    "name, email, number, username, expected",
    [
        ("Nunez, Jose", "", "731", "", "00731"),
        ("Alex Smith", "", "1005", "", "1005"),
        ("Alex Smith", "AS4@example.edu", "", "", "1004"),
        ("Alex Smith", "private@example.org", "1004", "", "1004"),
        ("Alex Married", "as4@example.edu", "1004", "", "1004"),
        ("", "", "1004", "", "1004"),
        ("Robert Jones", "", "77", "rjones", "rjones"),
        ("Mia Sample", "mia@example.edu", "88", "", "mia@example.edu"),
        ("Alex Smith", "", "", "", "doubt"),
        ("Alex Smith", "as5@example.edu", "1004", "", "doubt"),
        ("Alex Smith", "as4@example.edu", "2000", "", "doubt"),
        ("Alex Smith", "", "2000", "", "doubt"),
        ("Alex Smith", "", "", "as4", "doubt"),
        ("Someone Else", "", "1004", "", "doubt"),
        ("Someone Else", "jn@example.edu", "", "", "doubt"),
        ("Bob Jones", "bob@example.edu", "", "", "doubt"),
        ("", "", "", "", "doubt"),
        ("Pat Smith", "pat@example.edu", "2000", "", "new"),
        ("Nia Newcomer", "", "", "", "new"),
    ],
)
def test_only_a_firm_match_is_a_student(name, email, number, username, expected):
    assert outcomes((name, email, number, username)) == [expected]


def test_a_student_is_only_one_user():
    alex = "Alex Smith", "", "1004"
    assert outcomes(alex, taken=["1004"]) == ["doubt"]
    assert outcomes(alex, alex) == ["doubt", "doubt"]


def test_a_namesake_of_someone_accounted_for_is_new():
    assert outcomes(("Bob Jones",), ("Robert Jones", "", "", "rjones")) == ["new", "rjones"]


def test_a_new_student_takes_no_id_that_is_in_use():
    user = LmsUser("7", "Nia", "nia@example.edu", "01004", "nia")
    assert new_student(user, set()).student_id == "01004"
    assert new_student(user, {"1004"}) == Student("nia", "Nia", user.email, {"username": "nia"})

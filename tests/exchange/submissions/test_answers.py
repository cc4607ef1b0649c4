from datetime import datetime

import pytest

from problemgen.course.submissions import Typed
from problemgen.errors import TableError
from problemgen.exchange.submissions.answers import entries, read_answer_table
from problemgen.exchange.submissions.answers.timestamps import read_times

HEADER = "student_id,sheet,part,question,answer,unit\n"


def read(text):
    return entries(read_answer_table(text.encode(), "a.csv"))


def one(*rows):
    (entry,) = read(HEADER + "\n".join(f"7,KTRB-BBBBBB,{row}" for row in rows))
    return entry


@pytest.mark.parametrize(
    ("cells", "text", "unit", "mark"),
    [
        ("0,459,m^3/s", "0,459", "m^3/s", ","),
        ("0,459,", "0,459", "", ","),
        ("-72,5 kPa,kPa", "-72,5 kPa", "kPa", ","),
        ("4,59E-01,m", "4,59E-01", "m", ","),
        ("353,678,", "353,678", "", None),
        ("1,234,567.5,W", "1,234,567.5", "W", None),
        ("25,1/s,", "25", "1/s", None),
        ("25,m,,", "25", "m", None),
        ("25,m,my note", "25", "m", None),
    ],
)
def test_a_split_number_is_joined_where_that_is_certain(cells, text, unit, mark):
    entry = one(f"1a,Flow,{cells}")
    assert (entry.answers["1a"], entry.decimal_mark) == (Typed(text, unit), mark)


@pytest.mark.parametrize(
    "cells", ["0,459", "0,459,m,note", ",0.459", ",m,0.459", ",m;0,459", "2026-05-01,m"]
)
def test_a_doubtful_row_is_a_fault(cells):
    assert one(f"1a,Flow,{cells}").answers["1a"].fault


def test_a_split_beside_a_column_of_digits():
    whole, split = read("part,answer,student_id\n1a,5,1001,\n1a,0,459,1002")
    assert (whole.student_id, whole.answers["1a"].text) == ("1001", "5")
    assert (split.student_id, split.answers["1a"].text) == ("1002", "0,459")


def test_repeated_parts():
    answers = one("1a,,,m", "1A,,2,m", "1b,,3,m", "Q1b,,3,m", "1c,,4,m", "1(c),,5,m").answers
    assert (answers["1a"], answers["1b"]) == (Typed("2", "m"), Typed("3", "m"))
    assert answers["1c"].fault == "the part is answered twice: '4 m' and '5 m'"


@pytest.mark.parametrize("second", ["8,KTRB-BBBBBB", ",", "7,", ",ktrb-bbbbbb"])
def test_an_id_left_out_or_dragged_down_stays_one_student(second):
    (entry,) = read(f"{HEADER}7,KTRB-BBBBBB,1a,,1,m\n{second},1b,,2,m")
    assert (entry.student_id, list(entry.answers)) == ("7", ["1a", "1b"])


def test_files_joined_end_to_end():
    found = read(f"{HEADER}7,KTRB-BBBBBB,1a,,1,m\n{HEADER}8,KTRB-CCCCCC,1a,,2,m")
    assert [(e.student_id, e.answers["1a"].text) for e in found] == [("7", "1"), ("8", "2")]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("student_id,sheet,part,problem,name,answer,unit,low,high\n7,X,1a,p,Q,1,m,0,2", "key"),
        ("part,answer,Answer\n1a,,2", "more than one column"),
        (HEADER, "no rows"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(TableError, match=cause):
        read(text)


def test_a_google_quiz():
    (entry,) = read(
        "Timestamp,Username,Your student ID,1a) Flow,1a) Flow [Score],1a unit,Q1(b),2. A remark\n"
        "2026/09/14 3:05:30 PM,al@example.edu,7,459,0 / 1,L/s,B,none"
    )
    assert (entry.student_id, entry.email) == ("7", "al@example.edu")
    assert entry.answers == {"1a": Typed("459", "L/s"), "1b": Typed("B")}
    assert entry.time == datetime(2026, 9, 14, 15, 5, 30)


@pytest.mark.parametrize("times", ["Start time,Completion time", "Startzeit,Fertigstellungszeit"])
def test_the_response_counter_of_microsoft_forms_is_no_student_id(times):
    (entry,) = read(f"ID,{times},Email,1a,Points - 1a\n1,9/14/26 15:00,9/14/26 15:05,al@x.edu,2,0")
    assert (entry.student_id, entry.email, entry.answers) == ("", "al@x.edu", {"1a": Typed("2")})


@pytest.mark.parametrize("zone", ["Z", "+09:00", " GMT-4", " EDT"])
def test_a_time_with_a_zone_needs_the_courses(zone):
    (entry,) = read(f"Timestamp,Student ID,1a\n2026-09-14T20:00:00{zone},7,2")
    assert (entry.time, entry.needs_timezone) == (None, True)


def test_quiz_columns_are_known_in_any_language_and_a_bracketed_unit_is_not_one():
    (entry,) = read(
        "Punkte - Student ID,Student ID,1a,1a [Punktzahl],1a [unit],1b [m/s],1b [m/s] [Punktzahl]\n"
        "0,7,2,-- / 0,m,3,-- / 0"
    )
    assert (entry.student_id, entry.answers) == ("7", {"1a": Typed("2", "m"), "1b": Typed("3")})


def test_a_stated_decimal_mark():
    header = "part,answer,unit,decimal_mark\n"
    assert read(f"{header}1a,1.234,m,Comma\n1b,2,m,")[0].decimal_mark == ","
    assert read(f"{header}1a,1,m,point\n1b,0,459,m,point")[0].decimal_mark == "."
    assert read("id,1a,decimal_mark\n7,1,point")[0].decimal_mark == "."
    for second in ("comma", "dot"):
        with pytest.raises(TableError, match="line 3: the decimal mark"):
            read(f"{header}1a,1,m,point\n1b,2,m,{second}")


def test_a_shifted_form_row_is_not_trusted():
    (entry,) = read("id,1a,1b\n7,0,459,")
    assert all(typed.fault for typed in entry.answers.values())


@pytest.mark.parametrize(
    ("stamps", "zone", "first"),
    [
        (["1/2/2026 10:00", "13/2/2026 10:00"], None, datetime(2026, 2, 1, 10)),
        (["1/2/2026 12:30 AM", "1/13/2026 10:00"], None, datetime(2026, 1, 2, 0, 30)),
        (["01.02.2026 10:00:00"], None, datetime(2026, 2, 1, 10)),
        (["2026/09/14 3:00:00 PM GMT+8"], "Europe/London", datetime(2026, 9, 14, 8)),
        (["2026-09-14 15:00:00 -0700"], "UTC", datetime(2026, 9, 14, 22)),
        (["2026/09/14 3:00:00 PM EDT"], "America/New_York", datetime(2026, 9, 14, 15)),
        (["2026/09/14 3:00:00 PM EDT"], "Europe/London", None),
        (["2026/09/14 3:00:00 PM AST"], "America/Chicago", datetime(2026, 9, 14, 14)),
        (["2026/09/14 3:00:00 PM AST"], "Europe/Berlin", datetime(2026, 9, 14, 14)),
        (["2026/09/14 3:00:00 p.\xa0m. GMT-4"], "UTC", datetime(2026, 9, 14, 19)),
        (["1/2/2026 10:00", "3/4/2026 10:00"], None, None),
        (["13/1/2026 10:00", "1/13/2026 10:00"], None, None),
        (["2569/09/14 3:00:00"], None, None),
        (["2026/09/14 3:00:00 nm"], None, None),
    ],
)
def test_times(stamps, zone, first):
    assert read_times(stamps, zone)[0] == first

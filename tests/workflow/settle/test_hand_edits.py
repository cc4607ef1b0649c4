"""What a person typed in a file is still there after a change."""

import tomllib
from datetime import date

import pytest

from problemgen import Change, settle

HEADER = "student_id,part,points,reason"


@pytest.mark.parametrize(
    ("before", "after", "encoding"),
    [
        (f"{HEADER}\ns2,1a,1,Fine, really", f"{HEADER}\ns2,1a,1,Fine, really\ns1,1a,0.5,'=é\n", ""),
        (
            'Marks\r\nPart;TA;Student ID;Points;Reason\r\nQ1a;Jo;S1;1;"a\r\nb"\r\n\r\n# note\r\n',
            "Marks\r\nPart;TA;Student ID;Points;Reason\r\n1a;Jo;s1;0.5;'=é\r\n\r\n# note\r\n",
            "utf-16",
        ),
        (f"{HEADER}\ns2,1a,1,Très\n", f"{HEADER}\ns2,1a,1,Très\ns1,1a,0.5,'=é\n", "cp1252"),
        (
            "student_id,part,points\ns1,1a,1\ns2,1a,0\ns1,1a,0\n",
            f"{HEADER}\ns1,1a,0.5,'=é\ns2,1a,0\n",
            "utf-8-sig",
        ),
    ],
)
def test_other_rows_of_overrides_stay_as_typed(boxes, before, after, encoding):
    path = boxes.out / "instructor/overrides.csv"
    path.write_bytes(before.encode(encoding or "ascii"))
    settle(boxes.out, Change("override", "s1", "1a", "0,5", "=é"))
    assert path.read_bytes() == after.encode(encoding or "utf-8-sig")


@pytest.mark.parametrize(
    "typed",
    [
        "# Mine\n[grading] # late ones\nextensions = { s2 = 2027-03-01 } # ill\n",
        '[[amend]] # first\npart = "1a"\npoints = 1\n\n[grading.extensions]\ns2 = 2027-03-01 # ill',
        'amend = [{ part = "1a", points = 1 }] # short\r\ngrading.extensions.s2 = 2027-03-01\r\n',
        "grading = { extensions = { s2 = 2027-03-01 } } # inline\n[online]\nattempts = 2 # ok\n",
    ],
)
def test_amendments_keep_their_comments_and_settings(boxes, typed):
    path = boxes.out / "instructor/amendments.toml"
    path.write_bytes(typed.encode())
    settle(boxes.out, Change("extend", "s1", value="2027-03-02"))
    settle(boxes.out, Change("drop", part="box.volume", reason="Unfair\n[x]"))
    settle(boxes.out, Change("on-time"))
    text = path.read_text()
    assert all(line.partition("#")[2] in text for line in typed.splitlines())
    found = tomllib.loads(text)
    extensions = {"s2": date(2027, 3, 1), "s1": date(2027, 3, 2)}
    assert found["grading"] == {"extensions": extensions, "assume_on_time": True}
    dropped = {"problem": "box", "part": "volume", "drop": True}
    assert found["amend"] == [*tomllib.loads(typed).get("amend", []), dropped]

import pytest

from problemgen.units import Unreadable, find_decimal_mark, parse_unit, read_quantity


def read(text, mark=None):
    return read_quantity(text, "", parse_unit(""), decimal_mark=mark)


@pytest.mark.parametrize("mark", [None, ".", ","])
@pytest.mark.parametrize(
    ("value", "texts"),
    [
        (0.459, [".459", "0.459", "0,459", ",459", "+0.459", "4.59E-01", "4,59e-1", "4.59 E-1"]),
        (0.459, ["4.59 x 10^-1", "4.59×10⁻¹", "4.59*10**(-1)", "4.59·10^{-1}", "4.59x10-1"]),
        (0.459, ["Q = 0.459", "≈0.459", "Q_2≈0.459", "Δp = ~0.459", "flow rate: 0.459"]),
        (0.459, ["'0.459", '="0.459"', '"0.459"', "=0.459", "0.459.", "approx. 0.459"]),
        (0.459, ["\xa00.459\u200b\n", "٠٫٤٥٩", "０．４５９", "\u200f۰.۴۵۹"]),
        (353678, ["353 678", "353'678", "353’678", "353\u202f678", "3,53,678", "353678."]),
        (1234567.5, ["1,234,567.5", "1.234.567,5", "1 234 567,5", "1234567,500"]),
        (1234567, ["1,234,567", "1.234.567"]),
        (-73, ["−73", "–73", "- 73", "-7.3e1", "p = -73"]),
        (1.25, ["1.25", "1,25", "5/4", "125%", "125 per cent", "1.25 -", "1.25 (dimensionless)"]),
        (0.255, ["25.5%", "51/200"]),
        (0.5, ["½"]),
        (1.5, ["1½", "1 1/2", "=3*0.5", "1,500 00", "1·5"]),
        (0.001, ["10^-3", "10⁻³"]),
    ],
)
def test_numbers_that_read_alike_in_any_file(value, texts, mark):
    assert {text: read(text, mark)[0] for text in texts} == dict.fromkeys(
        texts, pytest.approx(value)
    )


@pytest.mark.parametrize(
    ("text", "with_none", "with_point", "with_comma"),
    [
        ("1,234", None, 1234, 1.234),
        ("353,678", None, 353678, 353.678),
        ("1.234", 1.234, 1.234, None),
        ("-12.500", -12.5, -12.5, None),
        ("1,234E+03", 1234, None, 1234),
        ("1.234E+03", 1234, 1234, 1234),
    ],
)
def test_three_digits_after_a_separator(text, with_none, with_point, with_comma):
    for mark, value in [(None, with_none), (".", with_point), (",", with_comma)]:
        reading = read(text, mark)
        assert reading.ambiguous if value is None else reading.value == value


@pytest.mark.parametrize(
    ("cause", "texts"),
    [
        ("more than one number", ["0.45 or 0.46", "0.45, 0.46", "5 ± 1", "1 2", "a=1, b=2"]),
        ("more than one number", ["0.45 (0.46)"]),
        ("calculation", ["9**9**9", "0.45-0.46", "1/0", "4.59x105", "1/2pi", "(1+2"]),
        ("error message", ["#DIV/0!", "#N/A", "####"]),
        ("formula", ["=B2*3", "=SUM(A1:A3)"]),
        ("start with a number", ["nan", "inf", "-", "?", "", "--5", "P in W = 5", "Q (L/s) = 5"]),
        ("limit", ["<5", "±5"]),
        ("date", ["2025-01-02", "2025-01-02 00:00:00", "1/2/2025", "02-Jan", "Mar-45", "4. Mai"]),
        ("date", ["12:30", "01.05.2025", "01/02"]),
        ("separators", ["1.2.3", "1,23,4", "1.51,255", "12,34.5", "1,234.567,8", "0.45 460"]),
        ("too large", ["1e999", "1e-999", "9" * 110 + "e200"]),
        ("too long", ["1" * 10_000]),
        ("in full", ["354 K"]),
    ],
)
def test_a_refusal_gives_its_cause(cause, texts):
    for text in texts:
        reading = read(text)
        assert isinstance(reading, Unreadable), text
        assert cause in reading.cause, text
        assert not reading.ambiguous


@pytest.mark.parametrize(
    ("texts", "mark"),
    [
        (["0.459", "1,234"], "."),
        (["Q = 12,5 L/s", "1.234", "radial"], ","),
        (["1,234,567"], "."),
        (["1.234,5"], ","),
        (["1,234", "1.234", "12", "", "1 234"], None),
        (["0.459", "0,459"], None),
        (["01.05.2025"], None),
        ([], None),
    ],
)
def test_find_decimal_mark(texts, mark):
    assert find_decimal_mark(iter(texts)) == mark

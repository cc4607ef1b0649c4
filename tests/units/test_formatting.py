import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from problemgen.units import format_number


@pytest.mark.parametrize(
    ("value", "figures", "text"),
    [
        (200.0, None, "200"),
        (np.float64(0.1), None, "0.1"),
        (0.0001, None, "0.0001"),
        (1.5e-6, None, "1.5e-06"),
        (9999999, None, "9999999"),
        (1e7, None, "1e+07"),
        (12345678, None, "1.2345678e+07"),
        (-0.0, 3, "0"),
        (2.5, 4, "2.500"),
        (-353678, 3, "-354000"),
        (9.9996, 4, "10.00"),
        (9999999, 3, "1.00e+07"),
        (0.000099999, 2, "0.00010"),
        (float("nan"), 3, "nan"),
    ],
)
def test_format_number(value, figures, text):
    assert format_number(value, figures) == text


@settings(derandomize=True, database=None, deadline=None)
@given(st.floats(allow_nan=False))
def test_the_exact_form_loses_nothing(value):
    assert float(format_number(value)) == value

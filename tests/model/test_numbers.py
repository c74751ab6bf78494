import pytest

from viewfield.model import SceneError
from viewfield.model.formats.numbers import parse_number, show_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1,5", 1.5),
        (" −2.5 m", -2.5),
        ("1 234,5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("25cm", 0.25),
        ("10 ft", 3.048),
        (".5", 0.5),
        ("1e3", 1000),
    ],
)
def test_lengths_as_people_type_them(text, value):
    assert parse_number(text, "m") == pytest.approx(value)


def test_a_mark_in_a_whole_number_groups_digits():
    assert parse_number("10,000", whole=True) == parse_number("10.000", whole=True) == 10_000


@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "1,2,3", "5 kg", "1..2", "--1", "4²"])
def test_anything_else_is_refused(text):
    with pytest.raises(SceneError, match="is not a number"):
        parse_number(text, "m")


def test_small_numbers_are_not_shown_as_zero():
    assert [show_number(v) for v in (0.0, -0.0, 120, 1.23456, 0.00012)] == [
        "0",
        "0",
        "120",
        "1.235",
        "0.00012",
    ]

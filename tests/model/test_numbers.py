import pytest

from viewfield.model import SceneError
from viewfield.model.parsing import format_number, parse_number
from viewfield.model.units import Units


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
        ("1,200 mm", 1.2),
        ("0,125", 0.125),
        ("1'200", 1200),
        ("2 Metres", 2),
        ("10 yd", 9.144),
        ("１２．５", 12.5),
    ],
)
def test_lengths_as_people_type_them(text, value):
    assert parse_number(text, "m") == pytest.approx(value)


@pytest.mark.parametrize(
    ("inches", "texts"),
    [
        (
            114,
            """9' 6"|9'-6"|9'6|9ft 6in|9 ft. 6 in.|9′ 6″|9’ - 6”|9'6''|9 feet 6 inches|9.5'|9½ ft""",
        ),
        (6.5, """6 1/2"|6-1/2 in|6½"|0'-6 1/2"|6,5 inch"""),
        (108.75, """9'-0 3/4"|9' 3/4"|9ft ¾in"""),
        (-114, """-9'-6"|−9 ft 6 in"""),
    ],
)
def test_feet_and_inches(inches, texts):
    for text in texts.split("|"):
        assert parse_number(text, "m") == pytest.approx(inches * 0.0254), text
        assert parse_number(text, "mm") == pytest.approx(inches * 25.4), text


@pytest.mark.parametrize(
    "text", ["1,200", "£1,200", "1.200,00 €", "US$ 1200", "1200EUR", "CHF 1'200.–", "1 200 kr"]
)
def test_prices(text):
    assert parse_number(text) == 1200


@pytest.mark.parametrize("value", [0.25, 1.125, 145, 1200, 12_345.5, 999_000, 1_200_000])
def test_what_is_printed_reads_back(value):
    for text in (format_number(value), f"{value:,}", f"{value:,.3f}"):
        assert parse_number(text) == parse_number(f"{text} m", "m") == value


def test_an_angle_has_no_thousands():
    assert parse_number("22,500", "°") == parse_number("22° 30′", "°") == 22.5


@pytest.mark.parametrize("text", ["9' 60\"", "1/0 in", "9' 1/0", "10/12", "2 3", "£5", "9'-", "5°"])
def test_what_only_looks_like_a_length_is_refused(text):
    with pytest.raises(SceneError, match="is not a number"):
        parse_number(text, "m")


def test_a_mark_in_a_whole_number_groups_digits():
    assert parse_number("10,000", whole=True) == parse_number("10.000", whole=True) == 10_000


@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "1,2,3", "5 kg", "1..2", "--1", "4²"])
def test_anything_else_is_refused(text):
    with pytest.raises(SceneError, match="is not a number"):
        parse_number(text, "m")


def test_small_numbers_are_not_shown_as_zero():
    assert [format_number(v) for v in (0.0, -0.0, 120, 1.23456, 0.00012)] == [
        "0",
        "0",
        "120",
        "1.235",
        "0.00012",
    ]


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("90+45", "°", 135),
        ("360/7", "°", 360 / 7),
        ("360 ÷ 8°", "°", 45),
        ("-(10 − 4)×2", "°", -12),
        ("2+3*4-6/2/3", "", 13),
        ("2+1-1/2", "m", 2.5),
        ("2*-3", "", -6),
        ("2*1.5 m", "m", 3),
        ("1,5+25cm", "m", 1.75),
        ("1e-3*2", "m", 0.002),
        ("(1+2) ft", "m", 3 * 0.3048),
        ("10/3 ft", "m", 3.048 / 3),
        ("""9'-6"/2""", "m", 57 * 0.0254),
        ("""2*9'-6" - 6 1/2\"""", "m", 221.5 * 0.0254),
        ("""9'-6\"""", "m", 114 * 0.0254),
        ("2*18 km/h", "m/s", 10),
        ("£1,200*2", "", 2400),
    ],
)
def test_sums(text, unit, value):
    assert Units().parse(text, unit) == pytest.approx(value)


def test_bare_numbers_in_a_sum_are_in_the_unit_that_is_shown():
    feet = Units(lengths="ft")
    assert [feet.parse(text, "m") for text in ("2*5", "2*1.5 m", "1m+10", "9/3 m")] == [
        3.048,
        3,
        4.048,
        3,
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1/0", "divides by zero"),
        ("1+", "a number is missing"),
        ("(1+2", "not closed"),
        ("1+2)", "not opened"),
        ("2(3)", "a sign is missing"),
        ("2**3", "a number is missing"),
        ("2m*3m", "only one"),
        ("1+five", '"five" is not a number'),
        ("1e300*1e300", "too large"),
        ("7/2", "comes to 3.5"),
        ("(" * 500, "is not a"),
    ],
)
def test_a_bad_sum_says_why(text, cause):
    with pytest.raises(SceneError, match=cause):
        Units().parse(text, "m", whole=True)

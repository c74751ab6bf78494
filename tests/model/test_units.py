import pytest

from viewfield.model.units import AREA, DENSITY, LENGTH, METRIC, SPEED, Units

FEET = Units(lengths="ft", currency="USD")


def test_quantities_in_metres_and_in_feet():
    def written(units):
        return [units.length(3.048), units.area(9.290304), units.density(250), units.money(1200.5)]

    assert written(METRIC) == ["3.05 m", "9.3 m²", "250 px/m", "1,200.50"]
    assert written(FEET) == ["10.00 ft", "100.0 ft²", "76 px/ft", "$1,200.50"]


@pytest.mark.parametrize("units", [METRIC, FEET, Units(currency="CHF")])
@pytest.mark.parametrize("value", [0.25, 12, 1200, 1234567.5])
def test_whatever_is_printed_reads_back(units, value):
    assert units.parse(units.money(value)) == value
    for unit in (LENGTH, AREA, SPEED, DENSITY):
        for text in (units.format(value, unit, 5), units.number(value, unit, 5)):
            assert units.parse(text, unit) == pytest.approx(value, abs=1e-4)


def test_a_typed_unit_overrides_the_scenes():
    assert FEET.parse("2 m", LENGTH) == 2 and METRIC.parse("9' 6\"", LENGTH) == 2.8956

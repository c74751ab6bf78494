"""The units that a DXF header can name."""

US_SURVEY_FOOT = 1200 / 3937

# Metres in each unit, by its code in $INSUNITS.
METRES_BY_CODE = {
    1: 0.0254,
    2: 0.3048,
    3: 1609.344,
    4: 0.001,
    5: 0.01,
    6: 1.0,
    7: 1000.0,
    10: 0.9144,
    14: 0.1,
    15: 10.0,
    16: 100.0,
    21: US_SURVEY_FOOT,
    22: US_SURVEY_FOOT / 12,
    23: US_SURVEY_FOOT * 3,
    24: US_SURVEY_FOOT * 5280,
}

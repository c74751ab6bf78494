"""The allowance for rounding when a figure is set against a requirement or a limit."""

# A figure that equals its requirement on paper meets it, whatever the rounding of its sum.
REQUIREMENT_TOLERANCE = 1e-9

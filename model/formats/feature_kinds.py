"""The kinds of exported feature that are computed. Any other has the `kind` of its object."""

COVERAGE, BLIND_SPOT, FIELD_OF_VIEW, SEEN = "coverage", "blind spot", "field of view", "seen"
SHORTFALL, FACING = "falls short", "facing"
PRIVATE_MASKED, PRIVATE_SEEN = "private, masked", "private, seen"
CABLE = "cable"

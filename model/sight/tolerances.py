"""Every allowance that the sight geometry makes for rounding, with its reason.

A float holds about 16 digits. At national-grid coordinates (10⁷ m) that leaves about 10⁻⁹ m, so no
length below that means anything. Everything here is far below what could be measured on site.
"""

# Angles, in radians.

# Directions this close are one direction. This is what seals the joints of walls.
SAME_ANGLE = 1e-9
# A heading this close to a wall's direction runs along the wall.
PARALLEL = 1e-7
# An arc that seems to turn backwards by less than this has no length; it is not a full turn.
EMPTY_ARC = 1e-6

# In degrees. A view that is exactly at a limit on faces or plates is within it.
WITHIN_LIMIT = 1e-7

# Lengths, in metres.

# A camera this close to an edge is mounted on it. The scene format fixes this value.
ON_EDGE = 1e-6
# How far a mounted camera steps off its edge: well above rounding, and well within `ON_EDGE`.
STEP_OFF = 2.5e-7
# Ends of edges this close are one point. From a mounted camera such a gap would be a window.
SAME_POINT = 1e-8
# A face of a frustum that passes this near the camera's foot limits direction, not distance.
THROUGH_FOOT = 1e-7
# A piece of a region's boundary, or a cell, that is shorter than this is not worth keeping.
NEGLIGIBLE_LENGTH = 1e-6
# Added to a point's distance so that the camera's own foot lies beyond the curve at the eye.
OFF_THE_EYE = 1e-12
# Search boxes grow by this, to take in an edge that a camera is mounted on (`ON_EDGE`).
SEARCH_MARGIN = 1e-5
# A view's box grows by this, because a nearly edge-on curve magnifies rounding.
VIEW_MARGIN = 1e-4
# A shadow's box grows by this, since it is cast from the camera and not from the stepped-off eye.
SHADOW_MARGIN = 1e-3
# Pixel density is taken no nearer to the lens than this, so that it stays finite.
NEAREST_FOCUS = 1e-3

# Ratios.

# Distances within this ratio are equal, so a point on a region's boundary is inside it.
SAME_DISTANCE = 1e-9
# An outline being looked at counts as this much nearer, to win against a wall that it touches.
OUTLINE_LEAD = 1e-8
# A shadow grows by this ratio, because a sight line that grazes a top edge is blocked. It has to
# outweigh both `SAME_DISTANCE` and `OUTLINE_LEAD`.
GRAZING = 1 + 3e-8
# A frustum's face whose normal has less than this in the plan is level, and never meets a plane.
LEVEL_FACE = 1e-12
# Culling keeps a curve unless it is behind another by more than 0.1%, leaving ties to the sweep.
CULLING_TIE = 0.999

# Shares of a perimeter.

# Gaps this small between seen stretches are rounding. The shortest segment is 100 times longer.
SAME_SHARE = 1e-7

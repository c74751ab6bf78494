"""The problems that a design would have on site, and the walks to guarded areas."""

PAGE_ID = "problems"

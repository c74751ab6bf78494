"""The installation drawing as data: its scale, its sheets and its schedule."""

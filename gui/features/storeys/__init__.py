"""Adding, arranging and switching between the storeys of a building."""

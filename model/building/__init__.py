"""Walls, the gaps in them, and the rooms between them."""

"""Putting a new revision of a plan in place of the one that a scene was made from."""

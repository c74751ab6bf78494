"""Edits to walls, and to the doors and windows in them."""

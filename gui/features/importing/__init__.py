"""Importing plans, maps and camera tables."""

"""Typed values for everything in the scene file."""

"""Arranging objects, and aiming and spacing several cameras at once."""

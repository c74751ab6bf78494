"""Showing a design to others: full screen, saved views and alternatives."""

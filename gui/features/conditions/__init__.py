"""Switches for the conditions under which the site is judged."""

"""Schedules, tables and drawings for other programs."""

"""Comparing the design with an earlier file."""

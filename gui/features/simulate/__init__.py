"""Simulating pan-tilt cameras."""

"""Simulating pan-tilt cameras."""

PAGE_ID = "simulate"

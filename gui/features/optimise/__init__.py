"""Aiming and placing cameras."""

PAGE_ID = "optimise"

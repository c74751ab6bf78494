"""Aiming and placing cameras."""

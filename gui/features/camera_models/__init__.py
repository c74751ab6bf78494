"""Choosing a camera model."""

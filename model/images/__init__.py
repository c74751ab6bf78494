"""Decoding pictures and SVG, and turning them into pixels to paint."""

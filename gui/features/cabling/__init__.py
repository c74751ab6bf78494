"""Connecting cameras to switches, and showing the cables."""

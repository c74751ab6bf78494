"""Copying, aligning and mirroring objects."""

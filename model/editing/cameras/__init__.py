"""Edits that mount, aim, join and cable cameras."""

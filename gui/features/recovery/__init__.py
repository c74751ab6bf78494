"""Recovering work after a crash or an unexpected error."""

"""Aiming and placing cameras. Start at `aiming`, `comparison` or `placing`."""

"""Aiming and placing cameras. The public functions are in `api`."""

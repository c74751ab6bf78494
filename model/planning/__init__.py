"""Aiming cameras, and placing the fewest that do the job."""

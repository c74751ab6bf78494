"""Sweeps and generated deployments."""

"""Sweeps and generated deployments."""

PAGE_ID = "studies"

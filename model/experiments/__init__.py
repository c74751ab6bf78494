"""The papers' experiments that are not sweeps of random deployments, and `sweep` for programs."""

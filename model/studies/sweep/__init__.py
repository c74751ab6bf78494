"""One parameter over several values, on random deployments."""

"""The optimiser's page under the canvas."""

"""The line that points to the next step of a design."""

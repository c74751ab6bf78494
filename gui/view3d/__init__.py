"""Pictures in perspective: a camera's own view, a close-up and the overview."""

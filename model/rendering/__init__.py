"""Pictures in perspective: a camera's own view, a face or a plate in it, and the overview."""

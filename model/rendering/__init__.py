"""A camera's own picture, in perspective."""

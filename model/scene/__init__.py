"""The scene as frozen values, and the geometry that they describe."""

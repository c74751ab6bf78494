"""The scene as frozen values, and the pure functions that edit it."""

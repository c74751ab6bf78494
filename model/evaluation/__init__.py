"""From a scene to its result, and what can be read from a result."""

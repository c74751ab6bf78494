"""Icons, the style sheet and the scene file's JSON Schema."""

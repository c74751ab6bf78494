"""Pure edits: each takes scene values and a gesture's geometry, and gives new values."""

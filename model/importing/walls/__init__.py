"""Finding walls and doors in a picture of a plan."""

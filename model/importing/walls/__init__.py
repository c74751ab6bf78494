"""Finding walls, doors, windows and columns in a picture of a plan."""

"""Finding the walls in a plan, and reviewing them before they are added."""

"""Finding the rooms between walls, and making areas of them."""

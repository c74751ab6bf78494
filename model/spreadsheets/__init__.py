"""The cells and columns of tables of cameras, for importing and exporting alike."""

"""A result's figures, written out as headlines and tables."""

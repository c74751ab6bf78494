"""The installation drawing, painted on the sheets of a PDF."""

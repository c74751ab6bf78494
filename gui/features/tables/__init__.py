"""The results as tables."""

PAGE_ID = "tables"

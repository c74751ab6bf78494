"""The report, laid out as a PDF or as one HTML page."""

"""Results for readers: a report as data for the PDF and the HTML page, and a Matplotlib plan."""

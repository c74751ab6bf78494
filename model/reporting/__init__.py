"""What a report says, as data that the PDF and the HTML page both lay out."""

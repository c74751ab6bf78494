"""Pictures and documents, drawn by the canvas's own layers."""

"""Opening and saving scenes."""

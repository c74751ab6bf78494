"""What one camera sees."""

"""What the selected camera sees, in perspective."""

"""What `placing` asks, the cameras that might answer it, and the outcome."""

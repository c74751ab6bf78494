"""What the canvas keeps from one frame to the next."""

"""What the cameras together see of each area and target."""

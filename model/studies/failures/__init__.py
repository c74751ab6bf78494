"""What a deployment loses when cameras fail."""

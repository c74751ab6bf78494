"""The quote: prices, recording, power and cable."""

"""From what the cameras see to figures and a verdict."""

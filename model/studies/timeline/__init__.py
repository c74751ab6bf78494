"""A scene's figures over time, while its targets follow their routes."""

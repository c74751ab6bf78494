"""Help, and finding a command by name."""

"""Draws made-up plans, and trains on them the network that finds walls in pictures."""

"""The plan view and the layers that paint it."""

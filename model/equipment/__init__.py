"""Cameras as equipment: their models, optics, limits of aim and prices."""

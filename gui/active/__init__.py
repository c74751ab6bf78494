"""Playing and comparing the simulation of pan-tilt cameras."""

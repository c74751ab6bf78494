"""The Active paper: pan-tilt cameras hunting for people whom they have not yet detected."""

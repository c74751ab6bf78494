"""The search behind `aiming`: objectives, poses, and each method."""

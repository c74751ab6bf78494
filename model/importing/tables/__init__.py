"""What `camera_table` and `catalogue` are built from."""

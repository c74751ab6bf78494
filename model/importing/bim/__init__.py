"""What `ifc` is built from."""

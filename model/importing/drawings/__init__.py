"""What `dxf`, `geojson` and `drawing` are built from."""

"""What `geojson` is built from."""

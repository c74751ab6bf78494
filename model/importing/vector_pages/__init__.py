"""What `vector_page` is built from."""

"""The pages under the canvas that ask what would happen if."""

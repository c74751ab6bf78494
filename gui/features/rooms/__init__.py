"""The bar beside the Area tool, and the command that makes an area of every room."""

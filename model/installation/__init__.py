"""What it takes to install a design: recording, power and cable, and the quote for them."""

"""Playing and plotting targets that move."""

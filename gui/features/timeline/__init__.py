"""Playing and plotting targets that move."""

PAGE_ID = "timeline"

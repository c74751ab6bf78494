"""What the interactive page holds, as plain values. `resources/page` reads them."""

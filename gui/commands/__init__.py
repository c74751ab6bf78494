"""What the menus do. Each command is declared once, with its menu, shortcut and icon."""

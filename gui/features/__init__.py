"""One folder for each feature: its commands, its page and its dialogs."""

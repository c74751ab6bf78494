"""The dialogs that ask what an import needs to know."""

"""The dialogs that edit a fleet."""

"""The window: its pages, table models, dialogs and worker."""

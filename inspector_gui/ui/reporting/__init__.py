"""The dialog that previews, saves and prints reports."""

"""The pages of an open fleet."""

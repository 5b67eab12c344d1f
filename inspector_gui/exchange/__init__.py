"""Tables in and out: CSV, workbooks, TOML and JSON. No Qt."""

"""The fleet file: SQLite, migrations, change log and backups. No Qt."""

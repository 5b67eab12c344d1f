"""Records, programme settings, and the planner that turns them into due rows. No Qt, no files."""

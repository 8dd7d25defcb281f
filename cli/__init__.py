"""The `hitwatch` command."""

"""The overview of every source."""

"""What comes next for a rise: the chance of a surge, and whether a wave is under way."""

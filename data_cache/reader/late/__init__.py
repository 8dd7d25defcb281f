"""What a file says of late reports: its releases, and the days that are incomplete."""

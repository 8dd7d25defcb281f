"""Files whose cells have types, and the limits of each format."""

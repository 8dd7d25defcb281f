"""Where data meets models: a region, an as-of date and settings give dated results."""

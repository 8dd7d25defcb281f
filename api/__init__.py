"""The results as JSON, CSV and Atom."""

"""Files with a row for each case: knowing them, and reducing them to counts."""

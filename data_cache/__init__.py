"""Sources, file readers, the on-disk cache and the built-in sample."""

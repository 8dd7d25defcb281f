"""The Data page: the sources, the upload and how it was read."""

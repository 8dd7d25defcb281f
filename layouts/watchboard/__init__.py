"""The watchboard."""

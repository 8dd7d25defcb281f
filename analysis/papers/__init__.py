"""The figures that the papers print, beside those that this code computes."""

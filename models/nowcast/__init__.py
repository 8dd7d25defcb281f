"""What recent counts will become once late reports are in, learned from earlier releases.

Three steps, each of which can be called alone: `ladder.completeness` learns what share of a count
is known at each delay, `level.expected_counts` turns that into eventual counts, and
`calibration.calibrate` takes their intervals from the errors of earlier nowcasts.
"""

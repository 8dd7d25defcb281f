"""What-if scenarios: their parameters, one run, and several side by side."""

"""Messages that tell the operator's subscribers what is new."""

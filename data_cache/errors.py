"""How the data layer refuses."""


class DataError(ValueError):
    """Data cannot be had or read. The message names the cause and the remedy, to the user."""

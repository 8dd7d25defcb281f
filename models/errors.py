"""How a model declines."""


class ModelError(ValueError):
    """The model cannot be computed from this input. The message says why, to the user."""

"""Pages, components and figures, as pure functions of results."""

"""What a reader sees of a layout, without a browser."""


def nodes(layout):
    """Every component in it, the outermost first."""
    if isinstance(layout, list | tuple):
        for child in layout:
            yield from nodes(child)
    elif hasattr(layout, "to_plotly_json"):
        yield layout
        yield from nodes(getattr(layout, "children", None))


def text_of(layout):
    if isinstance(layout, list | tuple):
        return " ".join(filter(None, map(text_of, layout)))
    if hasattr(layout, "to_plotly_json"):
        return text_of(getattr(layout, "children", None))
    return "" if layout is None else str(layout).replace("\xa0", " ")


def key_figures_of(layout):
    """The value and the remark of each key figure, by its label."""
    (figures,) = (node for node in nodes(layout) if getattr(node, "className", "") == "key-figures")
    tiles = [[text_of(cell) for cell in tile.children] for tile in figures.children]
    return {label: (value, remark) for label, value, remark in tiles}


def rows_of(layout):
    return [
        [text_of(cell) for cell in node.children]
        for node in nodes(layout)
        if type(node).__name__ == "Tr"
    ]

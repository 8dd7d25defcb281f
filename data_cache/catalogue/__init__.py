"""Every source that has a name: what it is, where it is, and how to read it."""

from data_cache.catalogue.declaration import Declaration
from data_cache.catalogue.lookup import catalogue, declaration_of, fetched_unasked, is_permitted
from data_cache.catalogue.published import PUBLISHED

__all__ = [
    "PUBLISHED",
    "Declaration",
    "catalogue",
    "declaration_of",
    "fetched_unasked",
    "is_permitted",
]

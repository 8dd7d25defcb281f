"""What a series is, as the user chose it and as pages say it."""

from analysis.subject.nouns import Words, words
from analysis.subject.views import follows_disease, measures, viewed, with_defaults
from data_cache.subject import Subject
from data_cache.subject.diseases import DISEASES, Disease, disease_of

__all__ = [
    "DISEASES",
    "Disease",
    "Subject",
    "Words",
    "disease_of",
    "follows_disease",
    "measures",
    "viewed",
    "with_defaults",
    "words",
]

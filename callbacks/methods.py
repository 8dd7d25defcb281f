"""The methods page, which is the same for every URL."""

from callbacks.parts import Page
from layouts.methods.page import methods_page

PAGE = Page("methods", lambda _: ("Methods", methods_page()))

"""Where shared code looks for a language's wording. Korean's is part of its speller."""

from jogak.tasks.text.ko.spelling.wording import WORDING

__all__ = ["WORDING"]

"""What the command prints as a notice or a warning."""

import sys
import warnings
from collections.abc import Iterable


class Notice(UserWarning):
    """Input was folded, rounded or ignored, or some traffic cannot be protected."""


def warn(sentences: Iterable[str]) -> None:
    """Points at the first line outside this package."""
    level = 1
    frame = sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for sentence in sentences:
        warnings.warn(sentence, Notice, stacklevel=level)

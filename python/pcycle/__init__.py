"""Designs p-cycle protection for optical mesh networks, with a proven gap."""

from . import _core
from ._analysis import Analysis, analyze, verify
from ._core import InputError, NoDesignError
from ._design import Cycle, Design
from ._network import Network, read
from ._notice import Notice
from ._search import Interrupted, Progress, Scheme, compare, design
from ._sweep import sweep

__version__ = _core.version

__all__ = [
    "Analysis",
    "Cycle",
    "Design",
    "InputError",
    "Interrupted",
    "Network",
    "NoDesignError",
    "Notice",
    "Progress",
    "Scheme",
    "analyze",
    "compare",
    "design",
    "read",
    "sweep",
    "verify",
]

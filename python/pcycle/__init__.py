"""Designs p-cycle protection for optical mesh networks, with a proven gap."""

from . import _core
from ._analysis import Analysis, analyze, verify
from ._core import InputError, NoDesignError
from ._design import Cycle, Design, Protection
from ._equipment import read_equipment
from ._network import Network, read
from ._notice import Notice
from ._path_requests import path_requests
from ._physics import signal_quality
from ._plan import Plan
from ._search import BoundCheck, Cost, Interrupted, Method, Progress, Scheme, assign, compare, design, verify_bound
from ._sweep import sweep

__version__ = _core.version

# Pickles and tracebacks then name no private module.
for _class in (BoundCheck, Cycle, Design, Interrupted, Network, Notice, Plan, Progress):
    _class.__module__ = __name__

__all__ = [
    "Analysis",
    "BoundCheck",
    "Cost",
    "Cycle",
    "Design",
    "InputError",
    "Interrupted",
    "Method",
    "Network",
    "NoDesignError",
    "Notice",
    "Plan",
    "Progress",
    "Protection",
    "Scheme",
    "analyze",
    "assign",
    "compare",
    "design",
    "path_requests",
    "read",
    "read_equipment",
    "signal_quality",
    "sweep",
    "verify",
    "verify_bound",
]

"""Designs p-cycle protection for optical mesh networks, with a proven gap."""

from . import _core, plot
from ._analysis import Analysis, analyze, verify
from ._compare import Scheme, compare
from ._core import InputError, NoDesignError
from ._design import Cycle, Design, Protection
from ._equipment import read_equipment
from ._evaluate import Evaluation, evaluate, list_cycles, write_lp
from ._expand import Expansion, expand
from ._forecast import Forecast, forecast
from ._network import Network, read
from ._notice import Notice
from ._path_requests import path_requests
from ._physics import signal_quality
from ._plan import Plan
from ._posing import Cost, Method
from ._search import BoundCheck, Interrupted, assign, design, verify_bound
from ._sweep import sweep
from ._watching import InterruptedStudy, Progress

__version__ = _core.version

# Pickles and tracebacks then name no private module.
for _class in (
    BoundCheck,
    Cycle,
    Design,
    Evaluation,
    Expansion,
    Forecast,
    Interrupted,
    InterruptedStudy,
    Network,
    Notice,
    Plan,
    Progress,
):
    _class.__module__ = __name__

__all__ = [
    "Analysis",
    "BoundCheck",
    "Cost",
    "Cycle",
    "Design",
    "Evaluation",
    "Expansion",
    "Forecast",
    "InputError",
    "Interrupted",
    "InterruptedStudy",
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
    "evaluate",
    "expand",
    "forecast",
    "list_cycles",
    "path_requests",
    "plot",
    "read",
    "read_equipment",
    "signal_quality",
    "sweep",
    "verify",
    "verify_bound",
    "write_lp",
]

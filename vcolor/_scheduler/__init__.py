"""The interface of a search, the scheduler that gives it turns, and the budget."""

from vcolor._scheduler.budget import EXHAUSTED, Budget, Status
from vcolor._scheduler.meter import Meter
from vcolor._scheduler.scheduler import Claim, Entry, Scheduler, Steps, Subsolver
from vcolor._scheduler.search import Memory, Population, Proof, Scored, Search, Task

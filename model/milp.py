"""Solves mixed-integer linear programmes with HiGHS, with a time limit and a way to stop."""

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass
from time import monotonic
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from viewfield.model.geometry import Floats, Indices

# Seconds between asking whether to stop.
_POLL_INTERVAL = 0.05
# Seconds by which HiGHS may overrun its time limit before it is left behind.
_GRACE_PERIOD = 0.3


@dataclass
class Solution:
    """`values` are the best found, if any. No solution costs less than `bound`."""

    values: Floats | None = None
    bound: float = -math.inf
    optimal: bool = False


class Programme:
    """Minimises the cost of its variables, subject to its constraints."""

    def __init__(self) -> None:
        # Imported late, because it is slow to load and most programs never need it.
        import highspy

        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        self._highs.setOptionValue("output_flag", False)

    def variables(
        self, costs: ArrayLike, low: ArrayLike = 0, high: ArrayLike = 1, integer: ArrayLike = False
    ) -> Indices:
        """Add one variable for each cost, and return their indices. The arguments broadcast."""
        costs, low, high, integer = np.broadcast_arrays(costs, low, high, integer)
        numbers = np.arange(len(costs)) + self._highs.getNumCol()
        self._highs.addVars(len(costs), low.astype(float), high.astype(float))
        self._highs.changeColsCost(len(costs), numbers.astype(np.int32), costs.astype(float))
        self._highs.changeColsIntegrality(
            len(costs), numbers.astype(np.int32), integer.astype(np.uint8)
        )
        return numbers

    def constrain(
        self,
        variables: ArrayLike,
        factors: ArrayLike,
        low: float = -math.inf,
        high: float = math.inf,
    ) -> None:
        """Keep the sum of some distinct variables, each times its factor, within limits."""
        variables, factors = np.broadcast_arrays(variables, factors)
        self._highs.addRow(
            low, high, len(variables), variables.astype(np.int32), factors.astype(float)
        )

    def solve(
        self,
        time_limit: float,
        start: Floats | None = None,
        stopped: Callable[[], bool] = bool,
        **options: float | str | bool,
    ) -> Solution:
        """Solve for at most `time_limit` seconds, from the values `start` if given. Call it once.

        `stopped` is called often, on this thread, and may raise. `options` are HiGHS's own.

        HiGHS can ignore an interruption for seconds, until its present linear programme ends. So it
        runs on a thread of its own, which is left to finish while the best so far is returned.
        """
        highs, best, abandoned = self._highs, Solution(), threading.Event()
        settings = {"time_limit": max(float(time_limit), 0.0), "mip_rel_gap": 0.0, **options}
        for name, value in settings.items():
            highs.setOptionValue(name, value)
        if start is not None:
            highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)

        def record_solution(event: Any) -> None:
            best.values = np.array(event.data_out.mip_solution)

        def interrupt_if_abandoned(event: Any) -> None:
            if abandoned.is_set():
                event.interrupt()

        def record_bound(event: Any) -> None:
            best.bound = max(best.bound, event.data_out.mip_dual_bound)
            interrupt_if_abandoned(event)

        highs.cbMipImprovingSolution.subscribe(record_solution)
        highs.cbMipInterrupt.subscribe(record_bound)
        highs.cbSimplexInterrupt.subscribe(interrupt_if_abandoned)
        highs.cbIpmInterrupt.subscribe(interrupt_if_abandoned)
        worker = threading.Thread(target=highs.run, name="HiGHS")
        deadline = monotonic() + time_limit + _GRACE_PERIOD
        worker.start()
        try:
            while worker.is_alive() and not stopped() and monotonic() < deadline:
                worker.join(_POLL_INTERVAL)
        finally:
            abandoned.set()
        return Solution(best.values, best.bound) if worker.is_alive() else self._outcome()

    def _outcome(self) -> Solution:
        import highspy

        highs = self._highs
        highs.clearCallbacks()
        info, status = highs.getInfo(), highs.getModelStatus()
        if status == highspy.HighsModelStatus.kInfeasible:
            return Solution(bound=math.inf)
        feasible = info.primal_solution_status == highspy.kSolutionStatusFeasible
        values = np.array(highs.getSolution().col_value) if feasible else None
        optimal = status == highspy.HighsModelStatus.kOptimal
        # With no integer variable there is no tree, and so no bound but the optimum itself.
        if info.mip_node_count < 0:
            return Solution(
                values, info.objective_function_value if optimal else -math.inf, optimal
            )
        return Solution(values, info.mip_dual_bound, optimal)

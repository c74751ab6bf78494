import threading

import highspy
import numpy as np
import pytest

from viewfield.model.milp import Programme


@pytest.mark.parametrize("solver", ["simplex", "ipm"])
def test_stop_interrupts_a_linear_programme(solver):
    random, programme = np.random.default_rng(0), Programme()
    variables = programme.variables(random.random(1500) + 1)
    for _ in range(1000):
        programme.constrain(random.choice(variables, 30, replace=False), 1, low=1)
    found = programme.solve(60, stopped=lambda: True, presolve="off", solver=solver)
    for thread in threading.enumerate():
        if thread.name == "HiGHS":
            thread.join()
    assert not found.optimal
    assert programme._highs.getModelStatus() == highspy.HighsModelStatus.kInterrupt

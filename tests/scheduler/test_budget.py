import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from vcolor._scheduler import Budget, Status


@given(st.integers(1, 5000))
def test_history_is_bounded_and_keeps_both_ends(count):
    budget = Budget()
    for k in range(count):
        budget.log(Status(k, 0, 0, 0))
    logged = budget.history[:, 2]
    assert min(count, 256) <= len(logged) <= 512
    assert (logged[0], logged[-1]) == (0, count - 1)
    assert len(set(np.diff(logged[:-1]))) <= 1


def test_a_new_default_effort_lifts_only_its_own_stop():
    budget = Budget()
    budget.limit_default_effort(10)
    budget.charge(10)
    assert budget.over
    budget.limit_default_effort(20)
    assert not budget.over
    budget.stop("interrupted")
    budget.limit_default_effort(30)
    assert budget.over

import os
import sys

import pytest
from django.test import Client

from benchmarks.killing import trial
from benchmarks.servers import Server, Visitor
from tests.course import account


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a worker outlives its server")
def test_serve_loses_nothing_when_it_or_its_worker_is_killed(on_this_site, tmp_path):
    variables = on_this_site | {"SHAFTWEB_DEMO": "1"}
    command = [sys.executable, "-m", "shaftweb", "serve", "--workers=1"]
    with Server(command, variables, tmp_path) as server:
        outcome = trial(server, kills=2, hand_ins=1)
        assert (outcome.faults, outcome.reports) == ([], 2)
        assert outcome.saves >= 2
        assert outcome.jobs_cut_short >= 1

        [worker] = server.worker_pids
        assert os.getpriority(os.PRIO_PROCESS, worker) > os.getpriority(os.PRIO_PROCESS, 0)
        client = Client()
        client.force_login(account("demo-01", "Student 01", is_demo=True))
        assert Visitor(sessionid=client.session.session_key).send(server.port, "/") == 302
        assert server.stop() == 0
    with pytest.raises(ProcessLookupError):
        os.kill(worker, 0)

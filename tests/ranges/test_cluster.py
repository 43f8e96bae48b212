"""A real Dask scheduler and two workers, on loopback."""

import json
import subprocess
import sys
from contextlib import ExitStack

import pytest
from distributed import Client
from product.processes import command, wait_until

from ziglin_rigorous import prove, verify


@pytest.fixture
def cluster(tmp_path):
    contact = tmp_path / "scheduler.json"
    with ExitStack() as stack:

        def start(*words):
            common = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
            line = [sys.executable, "-m", "dask", *words, *common, "--scheduler-file", contact]
            process = stack.enter_context(subprocess.Popen(line, cwd=tmp_path))
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", "0")
        workers = {
            name: start("worker", "--nthreads", "1", "--no-nanny", "--name", name) for name in "ab"
        }
        assert wait_until(lambda: contact.exists() and contact.read_text().strip().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        client = stack.enter_context(Client(address, set_as_default=False))
        client.wait_for_workers(2, timeout=120)
        yield address, client, workers


def test_a_range_survives_the_loss_of_a_worker(cluster, tmp_path):
    address, client, workers = cluster
    output = tmp_path / "range.json"
    words = ["prove", "hypergeometric", "--range", "a=0.49:0.51", "-o", output, "--json"]
    with subprocess.Popen(command(*words, "--scheduler", address), stdout=subprocess.PIPE) as run:
        assert wait_until(lambda: all(client.processing().values()))
        workers["a"].kill()
        table = json.loads(run.stdout.read())
    assert (run.returncode, table["covered"]) == (0, [["49/100", "51/100"]])
    assert len(client.nthreads()) == 1
    shared = verify(output, scheduler=address)
    assert shared and "this verdict trusts them" in str(shared)
    assert prove("hypergeometric", scheduler=address)

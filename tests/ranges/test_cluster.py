"""A real Dask scheduler and two workers, on loopback."""

import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import BrokenExecutor
from contextlib import ExitStack

import pytest
from distributed import Client, get_task_stream
from product.processes import command, wait_until
from product.references import ROOT

from ziglin_rigorous import InputError, classify, prove, verify
from ziglin_rigorous.executors import cluster as cluster_module
from ziglin_rigorous.executors import open_executor


@pytest.fixture
def cluster(tmp_path, request):
    failures = getattr(request, "param", "3")
    contact = tmp_path / "scheduler.json"
    with ExitStack() as stack:

        def start(*words):
            common = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
            line = [sys.executable, "-m", "dask", *words, *common, "--scheduler-file", contact]
            settings = os.environ | {"DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES": failures}
            process = stack.enter_context(subprocess.Popen(line, cwd=tmp_path, env=settings))
            stack.callback(process.kill)
            return process

        scheduler = start("scheduler", "--port", "0")
        workers = {
            name: start("worker", "--nthreads", "1", "--no-nanny", "--name", name) for name in "ab"
        }
        assert wait_until(lambda: contact.exists() and contact.read_text().strip().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        client = stack.enter_context(Client(address, set_as_default=False))
        client.wait_for_workers(2, timeout=120)
        yield address, client, workers | {"scheduler": scheduler}


@pytest.mark.slow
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


@pytest.mark.slow
def test_the_workers_enclose_the_links_of_a_horseshoe(cluster):
    address, client, _ = cluster
    path = ROOT / "proofs" / "duffing-entropy.json"
    with get_task_stream(client) as stream:
        shared = verify(path, scheduler=address)
    assert len({task["worker"] for task in stream.data}) == 2
    assert shared.to_json()["horseshoe"] == verify(path, jobs=1).to_json()["horseshoe"]
    assert "this verdict trusts them" in str(shared)


_SPINNER = """
import pathlib, sys, time
from ziglin_rigorous.executors import open_executor

def spin(path):
    path.touch()
    try:
        while True:
            time.sleep(0.01)
    finally:
        path.unlink()

with open_executor(scheduler=sys.argv[1]) as executor:
    list(executor.map(spin, [pathlib.Path(sys.argv[2])]))
"""


@pytest.mark.slow
def test_running_tasks_end_with_their_client(cluster, tmp_path):
    sign = tmp_path / "running"
    for ending in (signal.SIGINT, signal.SIGKILL):
        with subprocess.Popen([sys.executable, "-c", _SPINNER, cluster[0], sign]) as run:
            assert wait_until(sign.exists)
            run.send_signal(ending)
        assert wait_until(lambda: not sign.exists(), 30)
    with open_executor(scheduler=cluster[0]) as executor:
        assert list(executor.map(abs, [-1, -2, -3])) == [1, 2, 3]


@pytest.mark.parametrize("cluster", ["0"], indirect=True)
def test_each_failure_of_a_cluster_ends_the_wait(cluster, ziglin, monkeypatch):
    address, _, processes = cluster
    with monkeypatch.context() as patch:
        with open_executor(scheduler=address) as executor:
            patch.setattr(cluster_module, "installed_version", lambda: "another version")
            with pytest.raises(InputError, match="Install the same version"):
                executor.submit(abs, 1).result()
        run = ziglin(
            "verify", ROOT / "tests/certificate/versions/1/range.json", "--scheduler", address
        )
        assert run.status == 2 and "another version" in run.err

    with open_executor(scheduler=address) as executor:
        with pytest.raises(BrokenExecutor, match="died"):
            executor.submit(os._exit, 1).result()
        monkeypatch.setattr(cluster_module, "PATIENCE_SECONDS", 2)
        for name in "ab":
            processes[name].kill()
        assert wait_until(lambda: not cluster[1].nthreads())
        with pytest.raises(BrokenExecutor, match="no workers left"):
            list(executor.map(abs, [1, 2]))


@pytest.mark.slow
def test_the_loss_of_the_scheduler_ends_the_wait(cluster):
    with open_executor(scheduler=cluster[0]) as executor:
        waiting = executor.submit(time.sleep, 300)
        cluster[2]["scheduler"].kill()
        with pytest.raises(BrokenExecutor, match="scheduler was lost"):
            waiting.result(100)


@pytest.mark.slow
@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGTERM])
def test_the_loss_of_the_scheduler_prints_no_traceback(cluster, tmp_path, ending):
    address, client, processes = cluster
    words = command("prove", "bianchi-ix", "--scheduler", address)
    with subprocess.Popen(words, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as run:
        assert wait_until(lambda: any(client.processing().values()))
        processes["scheduler"].send_signal(ending)
        log = run.stderr.read()
    assert run.returncode == 3 and "scheduler was lost" in log and "Traceback" not in log, log


@pytest.mark.slow
def test_a_family_is_classified_on_a_cluster(cluster):
    result = classify(
        "henon-heiles", range=("lambda", "5.9", "6.1"), pieces=1, scheduler=cluster[0]
    )
    assert ([x["value"] for x in result.integrable_at], result.gaps) == (["6"], [])

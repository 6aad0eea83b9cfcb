import io
import os
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

from gttm2dm.cli.parallel_options import parallel_options
from gttm2dm.common import parallel
from gttm2dm.common.errors import InputError, InputWarning, warn
from gttm2dm.common.parallel import Workers, parallel_map
from gttm2dm.common.progress import with_progress
from support.cluster import start_cluster


@pytest.fixture(scope="module", params=["this process", "two processes", "cluster"])
def workers(request):
    if request.param == "cluster":
        with start_cluster(1) as cluster:
            yield Workers(scheduler=cluster.scheduler_address)
    else:
        yield Workers(jobs=1 if request.param == "this process" else 2)


def test_results_come_in_order(workers):
    assert list(parallel_map(lambda n: n * n, range(20), workers=workers)) == [
        n * n for n in range(20)
    ]


def test_work_leaves_this_process_only_if_asked_to(workers):
    processes = set(parallel_map(lambda _: os.getpid(), range(4), workers=workers))
    assert (os.getpid() in processes) == (workers == Workers())


def test_warnings_and_the_first_error_come_back_in_order(workers):
    def check(number):
        warn(f"piece {number}")
        if number >= 2:
            raise InputError(f"bad piece {number}")

    with pytest.warns(InputWarning) as caught, pytest.raises(InputError, match="bad piece 2"):
        list(parallel_map(check, range(4), workers=workers))
    messages = [str(w.message) for w in caught if w.category is InputWarning]
    assert messages == ["piece 0", "piece 1", "piece 2"]


def test_relative_paths_mean_the_callers_folder(workers, tmp_path, monkeypatch):
    list(parallel_map(abs, range(2), workers=workers))  # The workers start somewhere else.
    monkeypatch.chdir(tmp_path)
    Path("a").write_text("here")
    assert list(parallel_map(Path.read_text, [Path("a")] * 2, workers=workers)) == ["here"] * 2


def test_unordered_results_do_not_wait_for_a_slow_item(tmp_path):
    go = tmp_path / "go"

    def work(name):
        deadline = time.monotonic() + 60
        while name == "slow" and not go.exists() and time.monotonic() < deadline:
            time.sleep(0.01)
        return name

    results = parallel_map(work, ["slow", "quick"], workers=Workers(2), ordered=False)
    assert next(results) == "quick"
    go.touch()
    assert list(results) == ["slow"]


def test_unordered_results_are_all_there_and_items_arrive_unchanged(workers):
    items = [(abs, -1), (abs, -1), {"a": [1]}]
    results = parallel_map(repr, items, workers=workers, ordered=False)
    assert sorted(results) == sorted(map(repr, items))


def test_workers_leave_an_interrupt_to_the_caller():
    handlers = parallel_map(signal.getsignal, [signal.SIGINT] * 2, workers=Workers(2))
    assert set(handlers) == {signal.SIG_IGN}


def test_a_killed_worker_is_reported():
    with pytest.raises(InputError, match="Lower --jobs"):
        list(parallel_map(os._exit, [1, 1], workers=Workers(2)))


def test_one_job_does_not_load_joblib():
    code = (
        "import sys; from gttm2dm.common.parallel import parallel_map;"
        "list(parallel_map(abs, [1, 2])); print('joblib' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-P", "-c", code], text=True) == "False\n"


@pytest.fixture
def closed_address(monkeypatch):
    monkeypatch.setattr(parallel, "CONNECT_SECONDS", 0.5)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield f"tcp://127.0.0.1:{reserved.getsockname()[1]}"


def test_an_unreachable_scheduler_is_reported(closed_address):
    pytest.importorskip("distributed", reason="the extra `cluster` is missing")
    with pytest.raises(InputError, match=f"{closed_address}: no Dask scheduler answers"):
        list(parallel_map(abs, [1], workers=Workers(scheduler=closed_address)))


def test_a_missing_extra_is_reported(closed_address, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="extra `cluster`"):
        list(parallel_map(abs, [1], workers=Workers(scheduler=closed_address)))


def test_a_cluster_without_workers_is_reported(monkeypatch):
    monkeypatch.setattr(parallel, "CONNECT_SECONDS", 2)
    with start_cluster(0) as cluster, pytest.raises(InputError, match="has no workers"):
        list(parallel_map(abs, [1], workers=Workers(scheduler=cluster.scheduler_address)))


def test_progress_goes_to_standard_error_in_ten_lines(capsys):
    list(parallel_map(abs, range(50), progress="pieces"))
    assert capsys.readouterr() == ("", "".join(f"{n}/50 pieces\n" for n in range(5, 51, 5)))


def test_progress_in_a_terminal_takes_one_line(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stderr", Terminal())
    assert list(with_progress("ab", 2, "letters")) == ["a", "b"]
    assert sys.stderr.getvalue() == "0/2 letters\r1/2 letters\r2/2 letters\n"


def test_the_options_reach_a_command_as_workers():
    @click.command()
    @click.argument("name")
    @parallel_options(default_jobs=0)
    @click.option("--other")
    def command(name, workers, other):
        click.echo(f"{name} {workers.jobs} {workers.scheduler} {other}")

    assert CliRunner().invoke(command, ["x"]).output == "x 0 None None\n"
    given = ["x", "-j3", "--scheduler", "s", "--other", "o"]
    assert CliRunner().invoke(command, given).output == "x 3 s o\n"

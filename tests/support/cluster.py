"""A Dask cluster on loopback."""

import pytest


def start_cluster(workers):
    distributed = pytest.importorskip("distributed", reason="the extra `cluster` is missing")
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        protocol="tcp://",
        dashboard_address="127.0.0.1:0",  # Its HTTP server always starts: keep it on loopback.
        scheduler_kwargs={"dashboard": False},
    )

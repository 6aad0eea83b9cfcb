import os
from functools import partial
from pathlib import Path

import pytest

from gttm2dm.common.errors import InputError
from gttm2dm.common.reading import read_bytes
from gttm2dm.site.building.isolation import CrashError, isolated


def test_calls_share_one_other_process_that_follows_the_working_folder(tmp_path, monkeypatch):
    assert isolated(os.getpid) == isolated(os.getpid) != os.getpid()
    monkeypatch.chdir(tmp_path)
    assert isolated(Path.cwd) == tmp_path


def test_what_a_call_prints_is_dropped(capfd):
    assert isolated(partial(os.write, 1, b"noise")) == 5
    assert capfd.readouterr() == ("", "")


def test_a_crash_ends_that_call_alone():
    with pytest.raises(CrashError, match="the process died"):
        isolated(os.abort)
    assert isolated(partial(abs, -1)) == 1


def test_bad_input_stays_bad_input_and_any_other_exception_is_a_crash():
    with pytest.raises(InputError, match="nowhere: no such file"):
        isolated(partial(read_bytes, "nowhere", "a score"))
    with pytest.raises(CrashError, match="ZeroDivisionError"):
        isolated(partial(divmod, 1, 0))

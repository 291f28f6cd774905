import multiprocessing
import os
import signal
import threading
import time

import kohorta
import pytest
from conftest import flat


@pytest.fixture(autouse=True)
def heeded_ctrl_c():
    """A shell's background job starts with the signal ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.fixture(scope="module")
def long_project():
    """Quick to read, and seconds to run even in an optimised build."""
    codes = [f"A{number}" for number in range(150)]
    areas = [{"code": code, "name": code, "parent": "T", "level": "town"} for code in codes]
    areas.append({"code": "T", "name": "Total", "level": "country"})
    scenarios = {f"s{number}": {"fertility": {"model": "target", "tfr": 1 + number / 20}} for number in range(12)}
    data = {"areas": areas, "population": flat(dict.fromkeys(codes, 100))}
    return kohorta.Project.build(step=1, end_year=2320, data=data, scenarios=scenarios)


def test_ctrl_c_from_another_thread_ends_a_run_and_its_work(long_project):
    # The timer's thread gets no turn unless the run lets go of the GIL.
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    start = time.monotonic()
    with pytest.raises(KeyboardInterrupt):
        long_project.run()
    assert time.monotonic() - start < 1.5
    deadline = time.monotonic() + 10
    while time.monotonic() < deadline:
        busy = time.process_time()
        time.sleep(0.2)
        if time.process_time() - busy < 0.02:
            return
    pytest.fail("the run went on")


def test_ctrl_c_while_writing_leaves_no_files_and_the_results_usable(example, tmp_path):
    results = example.run()
    threading.Timer(0.01, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        results.write(tmp_path)
    assert round(results.value("decay", "CZ", 2020)) == 10_693_939
    assert os.listdir(tmp_path) == []
    assert tmp_path / "population.csv" in results.write(tmp_path, only="tables")


def test_a_forked_process_runs_too(example):
    expected = example.run().population()["population"]

    def in_child():
        os._exit(0 if example.run().population()["population"] == expected else 1)

    child = multiprocessing.get_context("fork").Process(target=in_child, daemon=True)
    child.start()
    child.join(60)
    assert child.exitcode == 0

import json
import os
import signal
import subprocess
import threading
import time
from pathlib import Path

import pandas
import pytest
from distributed import Client, LocalCluster

import offroot

PROJECT = Path(__file__).parents[2]


@pytest.fixture
def problems(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("p").mkdir()
    for i in range(6):
        Path(f"p/{i}.txt").write_text(f"exists x y. x^2 + y < a and x + {i}*y > b")
    Path("p/sat.smt2").write_text("(declare-const x Real)(assert (= (* x x) 2))(check-sat)")
    Path("p/bad.txt").write_text("x > > 1")
    return "p"


@pytest.fixture
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with LocalCluster(host="127.0.0.1", **options) as cluster, Client(cluster) as client:
        yield client


def command_line(*arguments):
    program = PROJECT / "target/debug/offroot"
    assert program.exists(), "`cargo test` or `cargo build` makes the program to compare with"
    return subprocess.run([program, *arguments], capture_output=True, text=True, check=True)


def timeless(path):
    rows = pandas.read_csv(path, keep_default_na=False).drop(columns="seconds")
    return sorted(rows.to_csv(index=False).splitlines())


def test_the_result_file_is_that_of_the_command_line(problems, client):
    settings = {"order": ["brown", "by -degree"], "strategy": "vs", "timeout": 600}
    flags = ["--order", "brown", "--order", "by -degree", "--strategy", "vs", "--timeout", "600"]
    flags += ["--negated", "--best"]
    command_line("race", problems, *flags, "--output", "own.csv")
    for name, where in [("here.csv", None), ("cluster.csv", client)]:
        results = offroot.race(
            problems, negated=True, best=True, output=name, client=where, **settings
        )
        assert timeless(name) == timeless("own.csv")
        assert "regret against vs/best" in results.report and results.plot.startswith("<svg")
    resumed = command_line("race", problems, *flags, "--output", "cluster.csv")
    assert "48 of 48 runs have their rows already" in resumed.stderr


def test_pandas_reads_data_files_as_they_are(problems):
    for name in ("d.csv", "d.jsonl"):
        command_line("race", "p/1.txt", "--strategy", "vs", "--timeout", "600", "--data", name)
    csv, lines = pandas.read_csv("d.csv"), pandas.read_json("d.jsonl", lines=True)
    pandas.testing.assert_frame_equal(csv, lines[csv.columns], check_dtype=False)
    assert set(offroot.FEATURES) < set(csv.select_dtypes("number")) and csv.taken.dtype == bool


def test_a_killed_worker_loses_no_row_and_doubles_none(problems, client, tmp_path):
    # Each run of this peer leaves a line, and waits until a worker has been killed.
    script = f"echo >> {tmp_path}/starts; until [ -e {tmp_path}/go ]; do sleep 0.05; done; echo sat"
    Path("peer.sh").write_text(script)
    victim = next(iter(client.run(os.getpid).values()))

    def kill():
        while not Path("starts").exists() or len(Path("starts").read_text()) < 2:
            time.sleep(0.05)
        os.kill(victim, signal.SIGKILL)
        Path("go").touch()

    killer = threading.Thread(target=kill, daemon=True)
    killer.start()
    files = [f"p/{i}.txt" for i in range(6)]
    peer = f"slow := sh {tmp_path}/peer.sh {{}}"
    offroot.race(decide=files, peer=peer, timeout=600, output="r.jsonl", client=client)
    killer.join()
    rows = [json.loads(line) for line in Path("r.jsonl").read_text().splitlines()]
    found = sorted((row["problem"], row["entrant"], row["outcome"]) for row in rows)
    assert found == [(file, name, "sat") for file in files for name in ("offroot", "slow")]
    assert len(Path("starts").read_text()) > len(files), "no trial was lost"


def test_a_race_resumes_and_counts_contradictions(problems):
    Path("no.sh").write_text("echo unsat")
    first = offroot.race("p/sat.smt2", peer="sh no.sh {}", timeout=600, output="r.csv")
    assert first.contradictions == 1
    assert offroot.race("p/sat.smt2", peer="sh no.sh {}", timeout=600, output="r.csv") == first


def test_what_cannot_be_raced_is_refused(problems):
    with pytest.raises(offroot.Refused, match="cannot read"):
        offroot.race("nowhere")
    with pytest.raises(offroot.Refused, match="cannot run no-such-solver"):
        offroot.race("p/sat.smt2", peer="no-such-solver {}")
    with pytest.raises(TypeError, match="as text"):
        offroot.race(problems, order=lambda x: x.degree)


def test_ctrl_c_ends_the_trials_on_a_cluster(problems, client, tmp_path):
    # This peer never ends by itself, and a worker takes no other task while it runs.
    Path("peer.sh").write_text(f"echo $$ >> {tmp_path}/pids; exec sleep 100000")

    def interrupt():
        while not Path("pids").exists() or len(Path("pids").read_text().split()) < 2:
            time.sleep(0.05)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    files, peer = [f"p/{i}.txt" for i in range(6)], f"slow := sh {tmp_path}/peer.sh {{}}"
    with pytest.raises(KeyboardInterrupt):
        offroot.race(decide=files, peer=peer, timeout=100000, client=client)
    for worker in client.nthreads():
        client.submit(int, workers=[worker], pure=False).result(timeout=120)
    for pid in Path("pids").read_text().split():
        with pytest.raises(ProcessLookupError):
            os.kill(int(pid), 0)

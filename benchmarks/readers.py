"""Twenty readers keep asking while `bathtub serve` publishes run after run.

Half of them query the views and half the API. Between runs every asset gets one more failure, so a reader
that saw parts of two runs would notice. Exits 1 on any error or mixed answer.

    python benchmarks/readers.py [--assets 2000] [--runs 3] [--results-url URL]
"""

import argparse
import re
import sqlite3
import statistics
import subprocess
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import httpx
import sqlalchemy as sa

READERS = 20
FAILURES = 20  # of each asset, at first
START = datetime.now().replace(microsecond=0) - timedelta(days=10 * FAILURES + 20)

# Returns the run that it saw, or None if the answer was not whole.
Read = Callable[[], int | None]


@dataclass
class Tally:
    seconds: list[float] = field(default_factory=list)
    runs: list[int | None] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


def add_failures(plant: Path, assets: int, numbers: range) -> None:
    """A day apart at least, so that none is merged. Those added later fall on the last days."""
    chance = Random(numbers.start)

    def day(number: int) -> float:
        return 10 * number + 8 * chance.random() if number < FAILURES else 9 * FAILURES + number + 1

    orders = [
        (f"A{asset}", str(START + timedelta(day(number)))) for asset in range(assets) for number in numbers
    ]
    with closing(sqlite3.connect(plant, timeout=60)) as source, source:
        source.executemany("INSERT INTO Calibra VALUES (?, 'COR', ?)", orders)


def make_plant(folder: Path, assets: int, results_url: str) -> None:
    with closing(sqlite3.connect(folder / "plant.db")) as source, source:
        source.executescript(
            "CREATE TABLE Calibra (CodObjeto, CodTipTrb, DatIniClb);"
            "CREATE TABLE Objectos (CodObjeto, DatObjeto);"
            "CREATE TABLE TipTrabalho AS SELECT 'COR' AS CodTipTrb, 0 AS FlgPlando;"
        )
        source.executemany("INSERT INTO Objectos VALUES (?, NULL)", [(f"A{one}",) for one in range(assets)])
    add_failures(folder / "plant.db", assets, range(FAILURES))
    (folder / "bathtub.toml").write_text(
        "[sources.plant]\nkind = 'manwinwin'\nurl = 'sqlite:///plant.db'\n"
        f"[results]\nurl = '{results_url}'\n[schedule]\ncron = '* * * * * *'\n"
    )


def sql_reader(engine: sa.Engine, assets: int) -> Read:
    schema = "" if engine.name == "sqlite" else "reliability."
    query = (
        "SELECT MIN(run_id), MAX(run_id), COUNT(*), MIN(failures), MAX(failures), "
        f"(SELECT COUNT(*) FROM {schema}asset_failures WHERE asset_id = 'A0') FROM {schema}asset_verdicts"
    )

    def read() -> int | None:
        with engine.connect() as connection:
            first_run, last_run, count, *failures = connection.exec_driver_sql(query).one()
        return first_run if (first_run, count) == (last_run, assets) and len(set(failures)) == 1 else None

    return read


def api_reader(url: str, assets: int) -> Read:
    client = httpx.Client(base_url=url, timeout=120, trust_env=False)

    def read() -> int | None:
        # Sorted so, a page holds assets from all over the table.
        page = client.get("/api/v1/verdicts?sort=-attention_score&limit=50").raise_for_status().json()
        states = {(verdict["run_id"], verdict["failures"]) for verdict in page["items"]}
        return states.pop()[0] if len(states) == 1 and page["total"] == assets else None

    return read


def shows_failures(url: str, count: int) -> bool:
    verdict = httpx.get(f"{url}/api/v1/verdicts/plant/A0", timeout=120, trust_env=False).json()
    return bool(verdict["failures"] == count)


def keep_reading(read: Read, tally: Tally, done: threading.Event) -> None:
    while not done.wait(0.05):
        started = time.perf_counter()
        try:
            tally.runs.append(read())
        except Exception as error:
            tally.errors.append(repr(error))
        tally.seconds.append(time.perf_counter() - started)


def wait_for(found: Callable[[], object], service: subprocess.Popen[bytes], log: Path) -> None:
    while not found():
        if service.poll() is not None or "ERROR" in log.read_text():
            sys.exit(log.read_text())
        time.sleep(0.2)


def measure(folder: Path, assets: int, runs: int, results_url: str) -> dict[str, Tally]:
    log, tallies, done = folder / "serve.log", {"SQL": Tally(), "API": Tally()}, threading.Event()
    with log.open("w") as output:
        command = [sys.executable, "-m", "bathtub", "serve", "--port", "0"]
        service = subprocess.Popen(command, cwd=folder, stderr=output)
    threads = []
    try:
        wait_for(lambda: "published" in log.read_text(), service, log)
        url = re.findall(r"http://[\d.:]+", log.read_text())[0]
        engine = sa.create_engine(results_url, pool_size=READERS)
        for _ in range(READERS // 2):
            for way, read in (("SQL", sql_reader(engine, assets)), ("API", api_reader(url, assets))):
                threads.append(threading.Thread(target=keep_reading, args=(read, tallies[way], done)))
                threads[-1].start()
        for count in range(FAILURES + 1, FAILURES + runs + 1):
            add_failures(folder / "plant.db", assets, range(count - 1, count))
            wait_for(partial(shows_failures, url, count), service, log)
        time.sleep(1)
    finally:
        done.set()
        for thread in threads:
            thread.join()
        service.terminate()
        service.wait()
    engine.dispose()
    return tallies


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--assets", type=int, default=2000)
    parser.add_argument("--runs", type=int, default=3, choices=range(1, 11))
    parser.add_argument("--results-url", help="an empty database; a SQLite file by default")
    given = parser.parse_args()
    with TemporaryDirectory() as name:
        folder = Path(name)
        results_url = given.results_url or f"sqlite:///{folder / 'results.db'}"
        make_plant(folder, given.assets, results_url)
        tallies = measure(folder, given.assets, given.runs, results_url)
    print("readers  answers  runs seen  not whole  errors  median ms  slowest ms")
    for way, tally in tallies.items():
        print(
            f"{READERS // 2} {way}   {len(tally.runs):7}  {len(set(tally.runs) - {None}):9}  "
            f"{tally.runs.count(None):9}  {len(tally.errors):6}  "
            f"{1000 * statistics.median(tally.seconds):9.0f}  {1000 * max(tally.seconds):10.0f}"
        )
        for error, count in Counter(tally.errors).items():
            print(f"  {count} times: {error}")
    return int(any(one.errors or None in one.runs or len(set(one.runs)) < 2 for one in tallies.values()))


if __name__ == "__main__":
    sys.exit(main())

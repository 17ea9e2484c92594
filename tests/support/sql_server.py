"""The stand-in for SQL Server, what it lacks, and Microsoft's parser as the judge of our T-SQL."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
from contextlib import contextmanager
from pathlib import Path

import sqlalchemy as sa

from tests.support.local_servers import execute, postgres_programs
from tests.support.needs import needs

# Parts of SQL Server that valid T-SQL uses and the stand-in lacks, as PostgreSQL objects.
_WORK_ROUNDS = (
    """CREATE OR REPLACE VIEW sys.databases AS SELECT 'stub'::text AS name, 5 AS database_id,
       1 AS snapshot_isolation_state, 1 AS is_read_committed_snapshot_on""",
    "CREATE OR REPLACE FUNCTION dbo.db_id() RETURNS int LANGUAGE sql AS 'SELECT 5'",
    """CREATE OR REPLACE FUNCTION dbo.has_perms_by_name(text, text, text) RETURNS int
       LANGUAGE sql AS 'SELECT 1'""",
)
_NOT_OURS = "('sys', 'information_schema', 'INFORMATION_SCHEMA', 'pg_catalog')"
_already_valid = set()


def assert_valid_tsql(*scripts):
    """Parses all in one call, since maxdop is slow to start, and one by one only to name the culprit."""
    new = [script for script in dict.fromkeys(scripts) if script not in _already_valid]
    if new and _complaint("\nGO\n".join(new)):
        for script in new:
            complaint = _complaint(script)
            assert not complaint, f"not valid T-SQL: {complaint}\n{script}"
    _already_valid.update(new)


def _complaint(script):
    maxdop = shutil.which("maxdop", path=sysconfig.get_path("scripts")) or shutil.which("maxdop")
    needs(maxdop, "maxdop, the T-SQL parser")
    parsed = subprocess.run([maxdop, "--parser-version", "2016"], input=script.encode(), capture_output=True)
    # Status 2 is a refusal to format what it has parsed.
    return parsed.stderr.decode() or "maxdop gave no reason" if parsed.returncode not in (0, 2) else None


@contextmanager
def started_standin(shared):
    """Runs the stand-in, and yields the variables that it sets."""
    postgres_programs()
    needs(has_freetds(), "unixODBC and FreeTDS's ODBC driver")
    report_and_wait = (
        "import json, os, sys; print(json.dumps(dict(os.environ)), flush=True); sys.stdin.read()"
    )
    with subprocess.Popen(
        [shared / "tools" / "with-sqlserver-standin", sys.executable, "-c", report_and_wait],
        env={**os.environ, "PYTHON": sys.executable},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
    ) as wrapper:
        report = wrapper.stdout.readline()
        assert report, "the stand-in did not start"
        yield {name: value for name, value in json.loads(report).items() if name.startswith("BATHTUB_TEST_")}


def has_freetds():
    try:
        import pyodbc
    except ImportError:
        return False
    return "FreeTDS" in pyodbc.drivers()


class Standin:
    """The stand-in during one test."""

    def __init__(self, log):
        self._log = Path(log)
        port = (self._log.parent / "data" / "postmaster.pid").read_text().splitlines()[3]
        self._postgres_url = f"postgresql+psycopg://postgres@127.0.0.1:{port}/postgres"
        self.postgres(*_WORK_ROUNDS)
        self._start = self._log.stat().st_size

    def postgres(self, *statements):
        """Runs SQL on the PostgreSQL behind the stand-in, where tables have lower-case names."""
        return execute(self._postgres_url, "SET search_path = dbo", *statements)

    def statements(self):
        """The T-SQL that has arrived since the test began."""
        with self._log.open("rb") as log:
            log.seek(self._start)
            return [json.loads(line)["sql"] for line in log if line.endswith(b"\n")]

    def empty(self):
        schemas = self.postgres(
            "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE state LIKE 'idle in transaction%'",
            "SELECT nspname FROM pg_namespace WHERE nspname !~ '^(pg_|sys$|public$|information_schema$)'",
        )
        self.postgres(*(f'DROP SCHEMA "{name}" CASCADE' for (name,) in schemas), "CREATE SCHEMA dbo")


def tables_in(url):
    return execute(
        url,
        "SELECT TABLE_SCHEMA, TABLE_NAME, TABLE_TYPE FROM INFORMATION_SCHEMA.TABLES "
        f"WHERE TABLE_SCHEMA NOT IN {_NOT_OURS}",
    )


def empty_real_server(url):
    """Drops views, foreign keys and tables, in that order, and then the schemas that held them."""
    tables = tables_in(url)
    keys = execute(
        url,
        "SELECT TABLE_SCHEMA, TABLE_NAME, CONSTRAINT_NAME FROM INFORMATION_SCHEMA.TABLE_CONSTRAINTS "
        "WHERE CONSTRAINT_TYPE = 'FOREIGN KEY'",
    )
    drops = [f"DROP VIEW [{schema}].[{name}]" for schema, name, kind in tables if kind == "VIEW"]
    drops += [f"ALTER TABLE [{schema}].[{name}] DROP CONSTRAINT [{key}]" for schema, name, key in keys]
    drops += [f"DROP TABLE [{schema}].[{name}]" for schema, name, kind in tables if kind != "VIEW"]
    drops += [f"DROP SCHEMA [{schema}]" for schema in {table[0] for table in tables} - {"dbo"}]
    if drops:
        execute(url, *drops)


def through_mssql_python(pyodbc_url):
    url = sa.make_url(pyodbc_url).difference_update_query(["driver", "TDS_Version"])
    return url.set(drivername="mssql+mssqlpython").render_as_string(hide_password=False)

"""A real PostgreSQL on loopback, which asks for a password as WRDS does."""

import io
import os
import shutil
import socket
import subprocess
import time
from contextlib import closing
from pathlib import Path

import pandas as pd
import psycopg2

HOST, USER, PASSWORD = "127.0.0.1", "reader", "open sesame: 100% @ /'"
ROLE = f'"{USER}"'


def programs():
    """The folder of PostgreSQL's server programs, if there is one. Debian keeps them off the PATH."""
    found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    return found and Path(found).resolve().parent


class Server:
    def __init__(self, folder):
        self.data, self.log = folder / "data", folder / "data" / "server.log"
        self.user = "nobody" if hasattr(os, "geteuid") and os.geteuid() == 0 else None
        if self.user:  # PostgreSQL will not run as root.
            shutil.chown(folder, self.user)
        with socket.create_server((HOST, 0)) as free:
            self.port = free.getsockname()[1]
        self.command("initdb", "--no-sync", "--no-locale", "-E", "utf8", "-U", "postgres", "-A", "trust")
        rules = f"host all postgres {HOST}/32 trust\nhost all all {HOST}/32 scram-sha-256\n"
        (self.data / "pg_hba.conf").write_text(rules)
        with (self.data / "postgresql.conf").open("a") as settings:
            settings.write(f"listen_addresses = '{HOST}'\nport = {self.port}\nunix_socket_directories = ''\n")
            settings.write("fsync = off\nautovacuum = off\nshared_buffers = 16MB\nlog_connections = on\n")
        self.start()
        self.sql(f"CREATE ROLE {ROLE} LOGIN PASSWORD $${PASSWORD}$$", database="postgres")

    def command(self, program, *arguments):
        command = [programs() / program, "-D", self.data, *arguments]
        subprocess.run(command, user=self.user, cwd=self.data.parent, stdout=subprocess.DEVNULL, check=True)

    def start(self):
        if not self.running:
            self.command("pg_ctl", "-w", "-l", self.log, "start")

    def kill(self):
        if self.running:
            self.command("pg_ctl", "-w", "-m", "immediate", "stop")

    @property
    def running(self):
        return (self.data / "postmaster.pid").exists()

    def connect(self, database):
        line = psycopg2.connect(
            host=HOST, port=self.port, user="postgres", dbname=database, sslmode="disable"
        )
        line.autocommit = True
        return closing(line)

    def sql(self, *statements, database="wrds"):
        with self.connect(database) as line, line.cursor() as cursor:
            for statement in statements:
                cursor.execute(statement)
            return cursor.fetchall() if cursor.description else None

    def fill(self, database, tables):
        self.sql(
            f"DROP DATABASE IF EXISTS {database} (FORCE)", f"CREATE DATABASE {database}", database="postgres"
        )
        with self.connect(database) as line, line.cursor() as cursor:
            for name, table in tables.items():
                schema = name.split(".")[0]
                columns = ", ".join(f'"{column}" {type_of(table[column])}' for column in table)
                cursor.execute(f"CREATE SCHEMA IF NOT EXISTS {schema}; CREATE TABLE {name} ({columns})")
                cursor.execute(f"GRANT USAGE ON SCHEMA {schema} TO {ROLE}; GRANT SELECT ON {name} TO {ROLE}")
                rows = table.sample(frac=1, random_state=0).to_csv(index=False, header=False)
                cursor.copy_expert(f"COPY {name} FROM STDIN (FORMAT csv)", io.StringIO(rows))

    def restore(self, template):
        """Start again from a copy of a filled database."""
        self.start()
        drop, create = "DROP DATABASE IF EXISTS wrds (FORCE)", f"CREATE DATABASE wrds TEMPLATE {template}"
        self.sql(drop, create, database="postgres")
        self.log_start = self.log.stat().st_size

    def logins(self):
        """How many times the reader's password has been judged since `restore`."""
        said = self.log.read_bytes()[self.log_start :].decode()
        return said.count(f"connection authorized: user={USER}") + said.count(
            "FATAL:  password authentication"
        )

    def trap(self, table, query, action):
        """Run a PL/pgSQL statement for each row that a query matching a LIKE pattern reads from a table."""
        self.sql(
            f"""CREATE OR REPLACE FUNCTION trap() RETURNS boolean LANGUAGE plpgsql AS $$
            BEGIN IF current_query() LIKE '{query}' THEN {action}; END IF; RETURN true; END $$""",
            f"ALTER TABLE {table} ENABLE ROW LEVEL SECURITY",
            f"CREATE POLICY trap ON {table} USING (trap())",
        )

    def stall(self, table, year):
        """Make the download of one year hang, until the server is next started."""
        [(started,)] = self.sql("SELECT pg_postmaster_start_time()")
        sleep = f"IF pg_postmaster_start_time() = '{started}' THEN PERFORM pg_sleep(600); END IF"
        self.trap(table, f"COPY%{year}-01-01%", sleep)

    def wait_for_stall(self):
        for _ in range(2400):
            if self.sql("SELECT 1 FROM pg_stat_activity WHERE wait_event = 'PgSleep'"):
                return
            time.sleep(0.05)
        raise TimeoutError("the download never reached the stalled year")


def type_of(column):
    if pd.api.types.is_datetime64_dtype(column):
        return "date"
    if pd.api.types.is_integer_dtype(column):
        return "integer"
    if pd.api.types.is_float_dtype(column):
        return "double precision" if column.name in ("lpermno", "lpermco") else "numeric"
    return "varchar"

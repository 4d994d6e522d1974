"""One connection to WRDS, opened on first use. It never prompts, and never repeats a failed login."""

import csv
import io
import os
import re
from collections.abc import Callable
from contextlib import suppress
from importlib.util import find_spec
from typing import Any, TypeVar
from urllib.parse import quote

import psycopg2
import pyarrow as pa
import pyarrow.csv
import tenacity
from psycopg2.extensions import connection as Line

from csci.common.errors import InputError
from csci.common.notes import log
from csci.settings.model import Wrds

Result = TypeVar("Result")
BACK_OFF = tenacity.wait_exponential(multiplier=2, max=60)
CONNECTION = {
    "application_name": "csci",
    "client_encoding": "utf8",
    "connect_timeout": 120,  # long enough to answer a two-factor prompt
    # A line that has gone dead is noticed in two minutes.
    **{"keepalives": 1, "keepalives_idle": 60, "keepalives_interval": 15, "keepalives_count": 4},
}
# A failed login carries no error code. Only these texts show that the server never got the password.
NOT_ASKED = re.compile(
    r"Connection refused|could not translate host|is unreachable|No route to host|the database system is"
)
CUT_OFF = re.compile(r"closed the connection|reset by peer|EOF detected|closed unexpectedly|timeout expired")
NOT_AGAIN = "It was not tried again, since repeated failures lock an account."
STANDBY_CONFLICT = "40001"  # a query that a replica cancelled, and asks to have again


class Dropped(Exception):
    """The connection was lost, and may come back."""


class Refused(Exception):
    """The server turned a query down."""

    def __init__(self, error: psycopg2.Error) -> None:
        super().__init__(first_line(error))
        self.code = error.pgcode


class Client:
    def __init__(self, settings: Wrds) -> None:
        self.settings = settings
        self.line: Line | None = None
        self.has_logged_in = False
        self.may_copy = True

    def close(self) -> None:
        if self.line is not None:
            self.line.close()
            self.line = None

    def log_in(self) -> Line:
        user = self.settings.username or os.environ.get("PGUSER")
        if not user:
            raise InputError(
                "Data must be downloaded from WRDS, but wrds.username is not set. Set it in config.yaml, "
                "and put your password in .pgpass or in the PGPASSWORD variable."
            )
        log.warning(
            "Logging in to %s as %s. Approve the two-factor prompt if one comes.", self.settings.host, user
        )
        try:
            line = connect(self.settings, user)
        except psycopg2.Error as error:
            raise self.failed_login(error, user) from None
        self.has_logged_in = True
        return line

    def failed_login(self, error: BaseException | None, user: str) -> Exception:
        said, place = str(error), f"{self.settings.host}:{self.settings.port}"
        judged = "authentication failed" in said or CUT_OFF.search(said)
        if self.has_logged_in and NOT_ASKED.search(said) and not judged:
            return Dropped(first_line(error))
        if "no password supplied" in said:
            remedy = (
                f"No password was found. Put the line {place}:wrds:{user}:YOUR_PASSWORD in ~/.pgpass, "
                r"with mode 600 (on Windows, in %APPDATA%\postgresql\pgpass.conf), or set PGPASSWORD."
            )
        elif "too many" in said:
            remedy = "Close your other connections to WRDS, then run again."
        elif "PAM authentication failed" in said:
            capitals = f" (write {user.lower()})" if user != user.lower() else ""
            remedy = (
                f"{NOT_AGAIN} WRDS says this for a Duo push that was missed or declined (only the Duo Mobile "
                f"app works here, not a text or a call), for capitals in wrds.username{capitals}, and for a "
                "wrong password in .pgpass or PGPASSWORD. Check those, and run again with your phone at hand."
            )
        elif CUT_OFF.search(said):
            remedy = (
                f"The login was cut off, and may count as a failure. {NOT_AGAIN} Check the network, and run "
                "again, ready to approve the two-factor prompt from Duo. What was downloaded is kept."
            )
        elif "FATAL" in said and not NOT_ASKED.search(said):
            remedy = (
                f"{NOT_AGAIN} Check wrds.username, the password in .pgpass or PGPASSWORD, and that you can "
                "sign in on the WRDS website."
            )
        else:
            remedy = "Check the network, wrds.host, wrds.port, wrds.sslmode and any two-factor prompt."
        return InputError(f"Cannot log in to {place} as {user}: {first_line(error)}. {remedy}")

    def run(self, work: Callable[[Line], Result]) -> Result:
        """Do some work on the connection, and again on a new one if it drops."""
        retrying = tenacity.Retrying(
            retry=tenacity.retry_if_exception_type(Dropped),
            stop=tenacity.stop_after_attempt(1 + self.settings.retries),
            wait=BACK_OFF,
            before_sleep=lambda state: log.warning(
                "Lost WRDS. Trying again in %.0f s.", state.upcoming_sleep
            ),
            reraise=True,
        )
        try:
            return retrying(self.attempt, work)
        except Dropped as error:
            raise InputError(
                f"Lost the connection to WRDS, and {self.settings.retries} more tries (wrds.retries) failed: "
                f"{error}. What was downloaded is kept: run again to resume."
            ) from None

    def attempt(self, work: Callable[[Line], Result]) -> Result:
        line = self.line = self.line or self.log_in()
        try:
            return work(line)
        except psycopg2.Error as error:
            # A dying server can send its last words before the line shows as closed.
            if not answers(line):
                self.close()
            elif error.pgcode != STANDBY_CONFLICT:
                raise Refused(error) from None
            raise Dropped(first_line(error)) from None

    def ask(self, sql: str) -> tuple[list[str], Any]:
        """The column names and the first row of a short reply."""
        names, rows = self.run(lambda line: fetch(line, sql))
        return names, rows[0] if rows else None

    def table(self, sql: str, schema: pa.Schema) -> pa.Table:
        """The whole reply to a query: by COPY, which is several times faster, unless that is refused."""
        if self.may_copy:
            try:
                return parse(self.run(lambda line: copy(line, sql)), schema)
            except Refused as refusal:
                log.warning(
                    "WRDS refused COPY (%s), so ordinary queries are used, which are slower.", refusal
                )
                self.may_copy = False
        names, rows = self.run(lambda line: fetch(line, sql))
        csv.writer(reply := io.StringIO()).writerows([names, *rows])
        return parse(reply.getvalue().encode(), schema)


def connect(settings: Wrds, user: str) -> Line:
    """One try, through WRDS's client. That cannot be installed from Python 3.14, so there its driver does."""
    options = {**CONNECTION, "host": settings.host, "sslmode": settings.sslmode}
    if not find_spec("wrds"):
        line = psycopg2.connect(user=user, port=settings.port, dbname="wrds", **options)
        line.autocommit = True
        return line
    import wrds

    session = wrds.Connection(
        autoconnect=False,
        wrds_hostname=quote(settings.host, safe=""),  # The client puts these two into an address unescaped.
        wrds_username=quote(user, safe=""),
        wrds_port=settings.port,
        wrds_dbname="wrds",
        wrds_connect_args=options,
    )
    try:
        # The public connect() goes on to try the default host, then prompts. This tries once.
        session._Connection__make_sa_engine_conn(raise_err=True)
    except wrds.sql.sa.exc.DBAPIError as error:
        raise error.orig from None
    pooled = session.connection.connection
    pooled.detach()  # It is ours to close.
    return pooled.dbapi_connection


def fetch(line: Line, sql: str) -> tuple[list[str], list[Any]]:
    with line.cursor() as cursor:
        cursor.execute(sql)
        return [column.name for column in cursor.description], cursor.fetchall()


def copy(line: Line, sql: str) -> bytes:
    reply = io.BytesIO()
    with line.cursor() as cursor:
        cursor.copy_expert(f"COPY ({sql}) TO STDOUT WITH (FORMAT csv, HEADER)", reply)
    return reply.getvalue()


def parse(reply: bytes, schema: pa.Schema) -> pa.Table:
    """Type a reply in CSV. Only an empty field is missing: NA is a ticker."""
    types = pyarrow.csv.ConvertOptions(column_types=schema, null_values=[""], strings_can_be_null=True)
    quoting = pyarrow.csv.ParseOptions(newlines_in_values=True)
    return pyarrow.csv.read_csv(pa.BufferReader(reply), parse_options=quoting, convert_options=types)


def answers(line: Line) -> bool:
    with suppress(psycopg2.Error), line.cursor() as cursor:
        cursor.execute("SELECT 1")
        return True
    return False


def first_line(error: BaseException | None) -> str:
    """The cause, without the address that the driver puts before it."""
    line = str(error).strip().partition("\n")[0]
    return " ".join(re.sub(r"^connection to server .*? failed: ", "", line).split()).rstrip(".")

"""One connection to WRDS, opened on first use. It never prompts, and never repeats a failed login."""

import io
import os
import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar
from urllib.parse import quote

import psycopg2
import pyarrow as pa
import pyarrow.csv
import sqlalchemy.exc
import tenacity
import wrds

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
        self.session: wrds.Connection | None = None
        self.has_logged_in = False
        self.may_copy = True

    def close(self) -> None:
        if self.session:
            self.session.connection.invalidate()  # This closes a broken connection as quietly as a sound one.
            self.session.close()
            self.session = None

    def log_in(self) -> wrds.Connection:
        user = self.settings.username or os.environ.get("PGUSER")
        if not user:
            raise InputError(
                "Data must be downloaded from WRDS, but wrds.username is not set. Set it in config.yaml, "
                "and put your password in .pgpass or in the PGPASSWORD variable."
            )
        host, port = self.settings.host, self.settings.port
        log.warning("Logging in to %s as %s. Approve the two-factor prompt if one comes.", host, user)
        session = wrds.Connection(
            autoconnect=False,
            wrds_hostname=quote(host, safe=""),  # The client puts these two into an address unescaped.
            wrds_username=quote(user, safe=""),
            wrds_port=port,
            wrds_dbname="wrds",
            wrds_connect_args={**CONNECTION, "host": host, "sslmode": self.settings.sslmode},
        )
        try:
            # The public connect() goes on to try the default host, then prompts. This tries once.
            session._Connection__make_sa_engine_conn(raise_err=True)
        except sqlalchemy.exc.DBAPIError as error:
            raise self.failed_login(error.orig, user) from None
        self.has_logged_in = True
        return session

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

    def run(self, work: Callable[[wrds.Connection], Result]) -> Result:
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

    def attempt(self, work: Callable[[wrds.Connection], Result]) -> Result:
        self.session = self.session or self.log_in()
        line = self.session.connection.connection.dbapi_connection
        try:
            return work(self.session)
        except (psycopg2.Error, sqlalchemy.exc.DBAPIError) as caught:
            error: Any = getattr(caught, "orig", caught)
            # A dying server can send its last words before the line shows as closed.
            if not answers(line):
                self.close()
            elif error.pgcode != STANDBY_CONFLICT:
                raise Refused(error) from None
            raise Dropped(first_line(error)) from None

    def ask(self, sql: str) -> tuple[list[str], Any]:
        """The column names and the first row of a short reply."""

        def work(session: wrds.Connection) -> tuple[list[str], Any]:
            with session.connection.connection.cursor() as cursor:
                cursor.execute(sql)
                return [column.name for column in cursor.description], cursor.fetchone()

        return self.run(work)

    def table(self, sql: str, schema: pa.Schema) -> pa.Table:
        """The whole reply to a query: by COPY, which is several times faster, unless that is refused."""
        if self.may_copy:
            try:
                return parse(self.run(lambda session: copy(session, sql)), schema)
            except Refused as refusal:
                log.warning(
                    "WRDS refused COPY (%s), so ordinary queries are used, which are slower.", refusal
                )
                self.may_copy = False
        frame = self.run(lambda session: session.raw_sql(sql, chunksize=None))
        return parse(frame.to_csv(index=False).encode(), schema)


def copy(session: wrds.Connection, sql: str) -> bytes:
    reply = io.BytesIO()
    with session.connection.connection.cursor() as cursor:
        cursor.copy_expert(f"COPY ({sql}) TO STDOUT WITH (FORMAT csv, HEADER)", reply)
    return reply.getvalue()


def parse(reply: bytes, schema: pa.Schema) -> pa.Table:
    """Type a reply in CSV. Only an empty field is missing: NA is a ticker."""
    types = pyarrow.csv.ConvertOptions(column_types=schema, null_values=[""], strings_can_be_null=True)
    quoting = pyarrow.csv.ParseOptions(newlines_in_values=True)
    return pyarrow.csv.read_csv(pa.BufferReader(reply), parse_options=quoting, convert_options=types)


def answers(line: Any) -> bool:
    with suppress(psycopg2.Error), line.cursor() as cursor:
        cursor.execute("SELECT 1")
        return True
    return False


def first_line(error: BaseException | None) -> str:
    """The cause, without the address that the driver puts before it."""
    line = str(error).strip().partition("\n")[0]
    return " ".join(re.sub(r"^connection to server .*? failed: ", "", line).split()).rstrip(".")

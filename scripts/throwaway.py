"""Starts throwaway Postgres and RabbitMQ servers, in temporary folders and on free loopback ports."""

import contextlib
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pika
import psycopg
from pika.exceptions import AMQPError

START_TIMEOUT_SECONDS = 180
IS_ROOT = os.geteuid() == 0


def postgres_is_up(url: str) -> bool:
    with contextlib.suppress(psycopg.Error), psycopg.connect(url, connect_timeout=30):
        return True
    return False


def rabbitmq_is_up(url: str) -> bool:
    with contextlib.suppress(AMQPError, OSError), pika.Connection(pika.URLParameters(url)):
        return True
    return False


def find_or_install(package: str, *candidates: str) -> Path:
    """Returns the first candidate (a name on PATH, or an absolute glob) that exists. Installs the package if needed."""

    def find() -> Path | None:
        for candidate in candidates:
            matches = sorted(Path("/").glob(candidate[1:])) if candidate.startswith("/") else [shutil.which(candidate)]
            if matches and matches[-1]:
                return Path(matches[-1])
        return None

    if not find() and shutil.which("apt-get"):
        print(f"installing {package}", file=sys.stderr)
        apt_get = [*([] if IS_ROOT else ["sudo"]), "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
        subprocess.run([*apt_get, "update"], check=False)  # One unreachable source should not stop the install.
        subprocess.run([*apt_get, "install", "--yes", "--no-install-recommends", package], check=False)
    return find() or sys.exit(f"{package} is needed and could not be installed")


def free_ports(count: int) -> list[int]:
    with ExitStack() as held:
        return [held.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1] for _ in range(count)]


class Sandbox:
    """A temporary folder and the processes of one throwaway server, which are removed when `cleanup` closes."""

    USER = "nobody" if IS_ROOT else None  # Postgres refuses to run as root.

    def __init__(self, cleanup: ExitStack, name: str) -> None:
        print(f"starting a throwaway {name}", file=sys.stderr)
        self.cleanup, self.name = cleanup, name
        self.folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="gistmark-test-")))
        self.log = self.folder / "output.log"
        if self.USER:
            shutil.chown(self.folder, self.USER)

    def start(self, *command: str | Path, **env: str) -> subprocess.Popen[bytes]:
        with self.log.open("ab") as log:
            process = subprocess.Popen(
                command,
                env={"PATH": os.environ["PATH"], "HOME": str(self.folder), "LANG": "C.UTF-8", **env},
                cwd=self.folder,
                user=self.USER,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        self.cleanup.callback(self.stop, process)
        return process

    @staticmethod
    def stop(process: subprocess.Popen[bytes]) -> None:
        if process.returncode is not None:
            return  # The process has ended, and its id may have been reused.
        for signal_number in (signal.SIGTERM, signal.SIGKILL):
            with contextlib.suppress(ProcessLookupError, subprocess.TimeoutExpired):
                os.killpg(process.pid, signal_number)
                process.wait(30)

    def wait_until(self, is_ready: Callable[[], bool], process: subprocess.Popen[bytes]) -> None:
        deadline = time.monotonic() + START_TIMEOUT_SECONDS
        while not is_ready():
            if process.poll() or time.monotonic() > deadline:
                sys.exit(f"{self.name} did not start:\n{self.log.read_text(errors='replace')}")
            time.sleep(0.2)


@dataclass
class Server:
    """A server that can crash, and start again on the same port and files."""

    url: str
    sandbox: Sandbox
    launch: Callable[[], subprocess.Popen[bytes]]
    is_up: Callable[[str], bool]
    crash_signal: signal.Signals

    def start(self) -> "Server":
        self.process = self.launch()
        self.sandbox.wait_until(lambda: self.is_up(self.url), self.process)
        return self

    def crash(self) -> None:
        os.killpg(self.process.pid, self.crash_signal)
        self.process.wait()


def start_postgres(cleanup: ExitStack) -> Server:
    initdb = find_or_install("postgresql", "initdb", "/usr/lib/postgresql/*/bin/initdb").resolve()
    sandbox, [port] = Sandbox(cleanup, "Postgres"), free_ports(1)
    setup = sandbox.start(initdb, "--pgdata=data", "--username=postgres", "--auth=trust", "-E", "UTF8", "--no-sync")
    sandbox.wait_until(lambda: setup.poll() == 0, setup)
    settings = [f"--port={port}", "--listen_addresses=127.0.0.1", "--unix_socket_directories=", "--max_connections=300"]
    launch = partial(sandbox.start, initdb.with_name("postgres"), "-D", "data", "--fsync=off", *settings)
    url = f"postgres://postgres@127.0.0.1:{port}/postgres"
    # SIGQUIT ends all Postgres processes at once, so the next start has to recover from the write-ahead log.
    return Server(url, sandbox, launch, postgres_is_up, signal.SIGQUIT).start()


def start_rabbitmq(cleanup: ExitStack) -> Server:
    # Debian's rabbitmq-server on PATH is a wrapper that runs the system's node, so the real script is preferred.
    program = find_or_install("rabbitmq-server", "/usr/lib/rabbitmq/bin/rabbitmq-server", "rabbitmq-server")
    sandbox, [port, node_port, epmd_port] = Sandbox(cleanup, "RabbitMQ"), free_ports(3)
    config = sandbox.folder / "rabbitmq.conf"
    config.write_text(f"listeners.tcp.1 = 127.0.0.1:{port}\ndistribution.listener.interface = 127.0.0.1\n")
    config.chmod(0o644)
    # Erlang would start this name server itself, as a daemon that outlives it.
    sandbox.start("epmd", "-address", "127.0.0.1", "-port", str(epmd_port))
    launch = partial(
        sandbox.start,
        program,
        ERL_EPMD_PORT=str(epmd_port),
        RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS="-start_epmd false",
        RABBITMQ_NODENAME=f"gistmark-test-{port}@localhost",
        RABBITMQ_DIST_PORT=str(node_port),
        RABBITMQ_CONFIG_FILE=str(config),
        **{
            f"RABBITMQ_{name}": str(sandbox.folder / name.lower())
            for name in ("MNESIA_BASE", "LOG_BASE", "ENABLED_PLUGINS_FILE", "CONF_ENV_FILE")
        },
    )
    url = f"amqp://guest:guest@127.0.0.1:{port}/%2f"
    return Server(url, sandbox, launch, rabbitmq_is_up, signal.SIGKILL).start()

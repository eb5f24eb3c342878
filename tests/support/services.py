"""PostgreSQL and Redis servers of our own, on free loopback ports.

`python -m tests.support.services COMMAND...` runs a command with the variables that name them.
"""

import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import psycopg
import redis

from tests.support.needs import program
from tests.support.servers import wait_for


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class _Service:
    stop_signal = signal.SIGTERM
    user = None

    def __enter__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="lakmus-service-"))
        self.port, self.password, self.process = free_port(), secrets.token_hex(16), None
        try:
            self.prepare()
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *exception):
        self.stop()
        shutil.rmtree(self.folder)

    def prepare(self):
        pass

    def start(self):
        log = self.folder / "log"
        with log.open("a") as output:
            options = {"cwd": self.folder, "user": self.user, "stdout": output, "stderr": output}
            self.process = subprocess.Popen(self.command(), **options)

        def is_up():
            assert self.process.poll() is None, log.read_text()
            try:
                return self.ping()
            except (psycopg.OperationalError, redis.RedisError):
                return False

        wait_for(is_up)

    def stop(self):
        if self.process:
            self.process.send_signal(signal.SIGCONT)
            self.process.send_signal(self.stop_signal)
            self.process.wait(60)


class Postgres(_Service):
    # An immediate shutdown: clients are cut off, and the next start recovers as from a crash.
    stop_signal = signal.SIGQUIT
    # It refuses to run as root.
    user = "nobody" if os.geteuid() == 0 else None

    @property
    def url(self):
        return f"postgres://lakmus:{self.password}@127.0.0.1:{self.port}/postgres"

    def prepare(self):
        debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), reverse=True)
        initdb = Path(program("initdb", *debian)).resolve()
        self.server = initdb.with_name("postgres")
        (self.folder / "password").write_text(self.password)
        if self.user:
            for path in (self.folder, self.folder / "password"):
                shutil.chown(path, self.user)
        options = ["--username=lakmus", "--pwfile=password", "--auth=scram-sha-256", "--no-sync"]
        command = [initdb, "data", "--encoding=UTF8", "--locale=C", *options]
        subprocess.run(command, cwd=self.folder, user=self.user, check=True, capture_output=True)

    def command(self):
        address = ["-h", "127.0.0.1", "-p", str(self.port), "-k", ""]
        return [self.server, "-D", "data", *address, "-c", "fsync=off", "-c", "max_connections=300"]

    def ping(self):
        with psycopg.connect(self.url, connect_timeout=5):
            return True


class Redis(_Service):
    """It keeps nothing on disk, so a restart empties it."""

    @property
    def url(self):
        return f"redis://:{self.password}@127.0.0.1:{self.port}/0"

    def command(self):
        address = ["--bind", "127.0.0.1", "--port", str(self.port), "--requirepass", self.password]
        return [program("redis-server"), *address, "--save", "", "--databases", "1024"]

    def client(self):
        return redis.Redis.from_url(self.url)

    def ping(self):
        with self.client() as client:
            return client.ping()


if __name__ == "__main__":
    with Postgres() as database, Redis() as broker:
        urls = {"LAKMUS_TEST_DATABASE_URL": database.url, "LAKMUS_TEST_REDIS_URL": broker.url}
        sys.exit(subprocess.run(sys.argv[1:], env=os.environ | urls).returncode)

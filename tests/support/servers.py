"""Real `lakmus` processes on loopback, for tests and benchmarks."""

import json
import os
import re
import signal
import subprocess
import sys
import time
import uuid
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

from tests.support.places import services_under_test

LAKMUS = Path(sys.executable).with_name("lakmus")
_direct = build_opener(ProxyHandler({}))


def wait_for(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Still waiting after {seconds} s")
        time.sleep(0.05)
    return result


class Server:
    def __init__(self, folder, command="serve", executable=LAKMUS, **environment):
        self.folder, self.command, self.executable = Path(folder), command, executable
        inherited = {k: v for k, v in os.environ.items() if k != "DJANGO_SETTINGS_MODULE"}
        if "DATABASE_URL" not in environment:
            inherited |= services_under_test()
        self.environment = inherited | {"LAKMUS_HOME": "home", "LANGUAGE": "en"} | environment

    def __enter__(self):
        output, log = self.folder / "server.out", self.folder / "server.log"
        with output.open("w") as out, log.open("w") as err:
            self.process = subprocess.Popen(
                [self.executable, self.command, "--port", "0"],
                cwd=self.folder,
                env=self.environment,
                stdout=out,
                stderr=err,
            )

        def announced():
            assert self.process.poll() is None, log.read_text()
            return re.search(r"http://[\d.:]+", output.read_text())

        try:
            self.address = wait_for(announced)[0]
        except BaseException:
            self.__exit__()
            raise
        self.printed = output.read_text()
        self.passwords = dict(re.findall(r"(\S+@\S+) +(\S+)", self.printed))
        return self

    def __exit__(self, *exception):
        self.process.send_signal(signal.SIGINT)
        self.process.wait(30)

    def run(self, *arguments, check=True):
        command = [self.executable, *arguments]
        options = {"cwd": self.folder, "env": self.environment, "text": True}
        done = subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL, **options)
        assert not (check and done.returncode), done.stderr
        return done

    def join(self, slug):
        """Create an organisation, and give its API key."""
        self.run("create-org", slug, "--owner", f"owner@{slug}.example")
        return self.run("create-key", slug).stdout.strip()

    def get(self, path, key="", data=None, **headers):
        headers |= {"Authorization": f"Bearer {key}"} if key else {}
        with _direct.open(Request(self.address + path, data, headers), timeout=120) as response:
            return response.read()

    def api(self, slug, key, path):
        return json.loads(self.get(f"/api/v1/orgs/{slug}/{path}", key))

    def send(self, slug, key, content):
        """Start an import, and give its id."""
        mark = uuid.uuid4().hex
        opening = (
            f'--{mark}\r\nContent-Disposition: form-data; name="file"; filename="s.csv"\r\n\r\n'
        )
        body = opening.encode() + content + f"\r\n--{mark}--\r\n".encode()
        kind = {"Content-Type": f"multipart/form-data; boundary={mark}"}
        return json.loads(self.get(f"/api/v1/orgs/{slug}/imports/", key, body, **kind))["id"]

    def finish(self, slug, key, import_id, seconds=180):
        def report():
            answer = self.api(slug, key, f"imports/{import_id}/")
            return answer["status"] in ("done", "failed") and answer

        return wait_for(report, seconds)

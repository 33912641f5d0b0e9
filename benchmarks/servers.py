"""Real `shaftweb serve` processes on this machine, and people who use them over HTTP."""

import os
import re
import signal
import socket
import subprocess
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from http.client import HTTPConnection, HTTPException
from http.cookies import SimpleCookie
from pathlib import Path
from typing import TypeVar
from urllib.parse import urlencode

T = TypeVar("T")
HOST = "127.0.0.1"
PATIENCE = 120  # seconds, for a busy machine


def wait_for(condition: Callable[[], T]) -> T:
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(condition)
        time.sleep(0.1)
    return result


def free_port() -> int:
    with socket.create_server((HOST, 0)) as probe:
        return int(probe.getsockname()[1])


class Visitor:
    """Keeps cookies, as a browser does."""

    def __init__(self, **cookies: str) -> None:
        self.cookies = {"csrftoken": "a" * 32} | cookies
        self.content = b""

    def send(
        self, port: int, path: str, form: Mapping[str, str] | None = None, *, script: bool = False
    ) -> int | None:
        """The status, or None if no whole answer came."""
        headers = {
            "Cookie": "; ".join(f"{name}={value}" for name, value in self.cookies.items()),
            "X-CSRFToken": self.cookies["csrftoken"],
            "Content-Type": "application/x-www-form-urlencoded",
        } | ({"HX-Request": "true"} if script else {})
        connection = HTTPConnection(HOST, port, timeout=PATIENCE)
        try:
            body = None if form is None else urlencode(form)
            connection.request("GET" if form is None else "POST", path, body, headers)
            response = connection.getresponse()
            self.content = response.read()
        except (OSError, HTTPException):
            return None
        finally:
            connection.close()
        for header in response.headers.get_all("Set-Cookie", ()):
            self.cookies |= {name: morsel.value for name, morsel in SimpleCookie(header).items()}
        return response.status


class Server:
    """`command` ends in `serve` or `demo`, with any options."""

    def __init__(self, command: list[str], environment: Mapping[str, str], folder: Path) -> None:
        self.command, self.environment, self.folder = command, environment, folder
        self.port = free_port()

    def __enter__(self) -> "Server":
        self.start()
        return self

    def __exit__(self, *error: object) -> None:
        if self.process.poll() is None:
            self.stop()

    def start(self) -> None:
        self.folder.mkdir(exist_ok=True)
        with (self.folder / "log").open("w") as log:
            self.process = subprocess.Popen(
                [*self.command, "--port", str(self.port)],
                cwd=self.folder,
                env=self.environment,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        try:
            wait_for(self._is_up)
        except BaseException:
            self.kill()
            raise

    def _is_up(self) -> bool:
        if self.process.poll() is not None:
            raise RuntimeError(self.log)
        return Visitor().send(self.port, "/health/") == 200

    @property
    def log(self) -> str:
        return (self.folder / "log").read_text()

    @property
    def worker_pids(self) -> list[int]:
        return list(map(int, re.findall(r"started the worker, pid (\d+)", self.log)))

    def kill(self) -> None:
        """With its web processes. Its worker follows by itself."""
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()

    def stop(self) -> int:
        self.process.terminate()
        return self.process.wait(PATIENCE)

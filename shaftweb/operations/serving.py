"""Running the web server with its worker."""

import ctypes
import logging
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from django.conf import settings

APPLICATION = "shaftweb.wsgi:application"
STOP_SECONDS = 30
RESTART_SECONDS = 2  # at least so long between two starts of the worker
_PR_SET_PDEATHSIG = 1
_LOOPBACK_FOR = {"0.0.0.0": "127.0.0.1", "[::]": "::1"}

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Server:
    bind: str
    processes: int = 1
    threads: int = 1

    @property
    def address(self) -> str:
        return self.bind if self.bind.startswith("unix:") else f"http://{self.bind}/"

    def is_listening(self) -> bool:
        host, _colon, port = self.bind.rpartition(":")
        try:
            if self.bind.startswith("unix:"):
                with socket.socket(socket.AF_UNIX) as probe:
                    probe.connect(self.bind.removeprefix("unix:"))
            else:
                host = _LOOPBACK_FOR.get(host, host).strip("[]")
                socket.create_connection((host, int(port)), timeout=1).close()
        except OSError:
            return False
        return True

    def arguments(self, *, windows: bool = os.name == "nt") -> list[str]:
        if windows:
            return [
                "waitress",
                f"--listen={self.bind}",
                f"--threads={self.processes * self.threads}",
                "--connection-limit=500",  # idle ones count; select() on Windows takes 512
                "--no-clear-untrusted-proxy-headers",  # SHAFTWEB_PROXIES decides that
                APPLICATION,
            ]
        return [
            "gunicorn",
            f"--bind={self.bind}",
            f"--workers={self.processes}",
            f"--threads={self.threads}",
            "--worker-class=gthread",  # a browser's idle connection would block a sync worker
            "--preload",
            f"--graceful-timeout={STOP_SECONDS - 5}",
            "--limit-request-line=8190",
            "--no-control-socket",
            "--log-level=warning",
            "--config=python:shaftweb.operations",  # and not a gunicorn.conf.py that lies about
            APPLICATION,
        ]


def python_module(*arguments: str) -> list[str]:
    """-P keeps the current folder off the path; `child_environment` puts a checkout on it."""
    return [sys.executable, "-P", "-m", *arguments]


def child_environment(**variables: str) -> dict[str, str]:
    environment = {"OPENBLAS_NUM_THREADS": "1"} | dict(os.environ) | variables
    if not settings.IS_INSTALLED:
        paths = (str(settings.PACKAGES_DIR), environment.get("PYTHONPATH"))
        environment["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
    return environment


def _start(
    arguments: list[str], environment: Mapping[str, str], *, is_worker: bool = False
) -> "subprocess.Popen[bytes]":
    options: dict[str, Any] = {}
    if is_worker and os.name != "nt":
        options["process_group"] = 0  # else Ctrl+C and our own signal would cut its job short
    if sys.platform == "linux":  # if we are killed, leave no orphan
        last_signal = signal.SIGKILL if is_worker else signal.SIGTERM
        options["preexec_fn"] = lambda: ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, last_signal)
    child = subprocess.Popen(python_module(*arguments), env=environment, **options)
    logger.info("started the %s, pid %s", "worker" if is_worker else "server", child.pid)
    return child


def supervise(server: Server, environment: Mapping[str, str], *, with_worker: bool) -> int:
    """Until a signal comes or the server ends. Returns the exit status."""
    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stopping.set())
    web, worker, next_start = _start(server.arguments(), environment), None, 0.0
    is_announced = False
    try:
        while web.poll() is None and not stopping.is_set():
            if not is_announced and (is_announced := server.is_listening()):
                print(f"ShaftWeb is running at {server.address}\nCtrl+C stops it.", flush=True)
            if worker is not None and worker.poll() is not None:
                logger.warning("the worker ended with status %s", worker.returncode)
                worker = None
            if with_worker and worker is None and time.monotonic() >= next_start:
                worker = _start(["shaftweb", "worker"], environment, is_worker=True)
                next_start = time.monotonic() + RESTART_SECONDS
            time.sleep(0.2)
    finally:
        _stop([web, worker] if worker else [web])
    if not stopping.is_set():
        logger.error("the server ended with status %s", web.returncode)
    return 0 if stopping.is_set() else 1


def _stop(children: list["subprocess.Popen[bytes]"]) -> None:
    """Requests and the current job may finish. A job that takes too long is run again later."""
    for child in children:
        child.terminate()
    deadline = time.monotonic() + STOP_SECONDS
    for child in children:
        with suppress(subprocess.TimeoutExpired):
            child.wait(deadline - time.monotonic())
        child.kill()
        child.wait()

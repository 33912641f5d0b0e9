#!/usr/bin/env python3
"""Set up whatever is missing, load the demo course, and serve it on this machine alone."""

import argparse
import os
import signal
import socket
import subprocess
import sys
import time

from environment import PYTHON, ROOT, prepare, run

HOST = "127.0.0.1"
USUAL_PORT = 8000


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


def is_free(port: int) -> bool:
    with socket.socket() as probe:
        if os.name != "nt":  # as the server does, so that a restart keeps its port
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((HOST, port))
        except (OSError, OverflowError):
            return False
    return True


def serve(port: int, sign_ins: str) -> int:
    environment = os.environ | {"DJANGO_RUNSERVER_HIDE_WARNING": "true"}
    commands = (["runserver", "--noreload", f"{HOST}:{port}"], ["worker", "-v0"])
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    children = [
        subprocess.Popen(
            [PYTHON, "manage.py", *command], cwd=ROOT, env=environment, stdout=subprocess.DEVNULL
        )
        for command in commands
    ]
    announced = False
    try:
        while all(child.poll() is None for child in children):
            if not announced and (announced := is_listening(port)):
                print(
                    f"\nShaftWeb is running at http://{HOST}:{port}/\n{sign_ins}\nCtrl+C stops it.",
                    flush=True,
                )
            time.sleep(0.2)
    except KeyboardInterrupt:
        return 0
    finally:
        for child in children:
            child.terminate()
        for child in children:
            child.wait()
    print("The server or its worker stopped; see the messages above.", file=sys.stderr)
    return 1


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--port", type=int, help=f"default: the first free one from {USUAL_PORT}")
    parser.add_argument("--no-demo", action="store_true", help="leave the demo course out")
    options = parser.parse_args()

    prepare("requirements.txt")
    run(PYTHON, "manage.py", "migrate", "--verbosity", "0")
    sign_ins = ""
    if not options.no_demo:
        demo = subprocess.run(
            [PYTHON, "manage.py", "load_demo"], cwd=ROOT, stdout=subprocess.PIPE, text=True
        )
        if demo.returncode:
            return demo.returncode
        sign_ins = f"\nDemo sign-ins (name and password, new at each start):\n{demo.stdout}"
    ports = [options.port] if options.port else range(USUAL_PORT, USUAL_PORT + 100)
    port = next(filter(is_free, ports), None)
    if port is None:
        parser.error("that port is not free; choose another with --port")
    return serve(port, sign_ins)


if __name__ == "__main__":
    sys.exit(main())

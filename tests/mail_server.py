"""An SMTP server on loopback, which can be as rude as a university's."""

import threading
from contextlib import contextmanager
from email import message_from_bytes, policy
from socketserver import StreamRequestHandler, TCPServer

from django.test import override_settings


class MailServer(TCPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Conversation)
        self.letters, self.calls = [], 0
        self.letters_a_call = 100  # and then it hangs up
        self.farewell = ""
        self.is_down = False
        self.unknown = set()

    @property
    def recipients(self):
        return sorted(letter["To"] for letter in self.letters)


class Conversation(StreamRequestHandler):
    def say(self, line):
        self.wfile.write(f"{line}\r\n".encode())

    def handle(self):
        server, taken = self.server, 0
        server.calls += 1
        if server.is_down:
            return
        self.say("220 ready")
        for line in map(bytes.decode, self.rfile):
            verb = line[:4].upper()
            if verb == "QUIT" or taken == server.letters_a_call:
                if farewell := "221 bye" if verb == "QUIT" else server.farewell:
                    self.say(farewell)
                return
            if verb == "RCPT" and any(address in line for address in server.unknown):
                self.say("550 No such <b>user</b>")
                continue
            if verb == "DATA":
                self.say("354 go on")
                content = b"".join(iter(self.rfile.readline, b".\r\n"))
                server.letters.append(message_from_bytes(content, policy=policy.default))
                taken += 1
            self.say("250 ok")


@contextmanager
def mail_server():
    with MailServer() as server:
        thread = threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True)
        thread.start()
        try:
            with override_settings(
                SENDS_MAIL=True,
                EMAIL_BACKEND="django.core.mail.backends.smtp.EmailBackend",
                EMAIL_HOST="127.0.0.1",
                EMAIL_PORT=server.server_address[1],
            ):
                yield server
        finally:
            server.shutdown()

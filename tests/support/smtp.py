"""A real SMTP server on loopback, which a test can stop and start."""

import socket
from email import message_from_bytes, policy

from aiosmtpd.controller import Controller


class MailServer:
    """`replies` has the refusal that an address gets, if any."""

    def __init__(self):
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.letters, self.replies, self._running = [], {}, None

    def start(self):
        self._running = Controller(
            self, "127.0.0.1", self.port, server_hostname="localhost", ready_timeout=60
        )
        self._running.start()

    def stop(self):
        if self._running:
            self._running.stop()
        self._running = None

    def to(self, name):
        return [letter for letter in self.letters if letter["To"].startswith(f"{name}@")]

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address not in self.replies:
            envelope.rcpt_tos.append(address)
        return self.replies.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        self.letters.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"


def text_of(letter, kind="plain"):
    return letter.get_body([kind]).get_content()

"""Who is at this workstation, for the log and the lock."""

import getpass
import socket


def who() -> str:
    try:
        user = getpass.getuser()
    except (OSError, KeyError, ImportError):  # An account with no name; the error differs by system and Python.
        user = "unknown user"
    return f"{user} on {socket.gethostname()}".encode(errors="replace").decode()

"""The one Node process that serves this Python process."""

from __future__ import annotations

import atexit
import contextlib
import os
import re
import shutil
import subprocess
import sys
import threading
from collections.abc import Callable
from io import FileIO
from pathlib import Path
from typing import Any, cast

from . import _frames
from ._errors import EdgewiseError, UsageError

_SERVER = Path(__file__).parent / "js" / "python.js"
_LEAST_NODE = 20
_GRACE_SECONDS = 2
# More gains nothing, and all of a user's pipes share 64 MiB.
_PIPE_BYTES = 1 << 18
_F_SETPIPE_SZ = 1031


def _find_node() -> str:
    name = os.environ.get("EDGEWISE_NODE") or "node"
    cure = "Install it, and put it on PATH or set EDGEWISE_NODE to its path."
    needs = f"Edgewise needs Node.js {_LEAST_NODE} or later"
    node = shutil.which(name)
    if not node:
        raise EdgewiseError(f'{needs}, and "{name}" was not found. {cure}')
    said = subprocess.run([node, "--version"], stdin=subprocess.DEVNULL, capture_output=True).stdout
    version = re.match(rb"v(\d+)", said)
    if not version or int(version[1]) < _LEAST_NODE:
        found = f"is version {int(version[1])}" if version else "does not give its version"
        raise EdgewiseError(f"{needs}, and {node} {found}. {cure}")
    return node


def _widened(pipe: object) -> FileIO:
    """Each time that a pipe is full, one process has to wake the other."""
    file = cast(FileIO, pipe)
    if sys.platform == "linux":
        import fcntl

        with contextlib.suppress(OSError):
            fcntl.fcntl(file, _F_SETPIPE_SZ, _PIPE_BYTES)
    return file


class _Node:
    def __init__(self) -> None:
        # In a group of its own, since Ctrl-C in a terminal is for Python to act on.
        self.process = subprocess.Popen(
            [_find_node(), str(_SERVER)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self.requests = _widened(self.process.stdin)
        self.answers = _widened(self.process.stdout)
        self.has_greeted = False

    def ask(self, frame: list[memoryview], on_progress: Callable[[float], object] | None) -> dict[str, Any]:
        if not self.has_greeted and self._exchange([]).get("protocol") != _frames.PROTOCOL:
            raise EdgewiseError(f"{_SERVER} is of another version of Edgewise. Install the package again.")
        self.has_greeted = True
        answer = self._exchange(frame)
        while "progress" in answer:
            if on_progress:
                on_progress(answer["progress"])
            answer = self._exchange([])
        return answer

    def _exchange(self, frame: list[memoryview]) -> dict[str, Any]:
        try:
            _frames.write(self.requests, frame)
            return _frames.read(self.answers)
        except (EOFError, ConnectionError):
            code = self.stop()
            cause = f"by signal {-code}" if code < 0 else f"with code {code}"
            raise EdgewiseError(f"The Node process ended {cause}. The next call starts a new one.") from None

    def let_go(self) -> None:
        self.requests.close()
        self.answers.close()

    def stop(self) -> int:
        """The closed pipe makes it cancel its call and end."""
        self.let_go()
        try:
            self.process.wait(_GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            pass
        finally:
            self.process.kill()
        return self.process.wait()


class _Server:
    def __init__(self) -> None:
        self.node: _Node | None = None
        self.turn = threading.RLock()
        self.is_calling = False
        # Held across a fork, so that the child inherits no pipe that it does not know of.
        self.starting = threading.Lock()

    def call(self, message: object, on_progress: Callable[[float], object] | None) -> dict[str, Any]:
        frame = _frames.encode(message)
        with self.turn:
            if self.is_calling:
                raise UsageError("Edgewise was called from its own on_progress. Call it afterwards.")
            try:
                self.is_calling = True
                return self._running().ask(frame, on_progress)
            except BaseException:
                # Half a frame may be in either pipe.
                self.stop()
                raise
            finally:
                self.is_calling = False

    def _running(self) -> _Node:
        if self.node and self.node.process.poll() is not None:
            self.stop()
        if not self.node:
            with self.starting:
                self.node = _Node()
        return self.node

    def stop(self) -> None:
        node, self.node = self.node, None
        if node:
            node.stop()


_server = _Server()


def call(message: object, on_progress: Callable[[float], object] | None = None) -> dict[str, Any]:
    return _server.call(message, on_progress)


def close() -> None:
    """Ends the Node process, which gives its memory back. The next call starts a new one."""
    with _server.turn:
        _server.stop()


def _start_afresh() -> None:
    """A forked child's copies of the pipes would keep its parent's Node process alive."""
    global _server
    if _server.node:
        _server.node.let_go()
        _server.node.process.returncode = 0
    _server = _Server()


atexit.register(lambda: _server.stop())
if sys.platform != "win32":
    os.register_at_fork(
        before=lambda: _server.starting.acquire(),
        after_in_parent=lambda: _server.starting.release(),
        after_in_child=_start_afresh,
    )

"""Drives the planner in tmux."""

import os
import shlex
import shutil
import signal
import subprocess
import time
from pathlib import Path

from .commands import FIXTURES
from .programs import Fault, Program

# It only keeps a failing run from hanging.
PATIENCE_SECONDS = 120


class Terminal:
    """A tmux server of its own, with one program in it."""

    def __init__(self, program: Program, folder: Path, arguments: list[str]) -> None:
        self.folder = folder
        self.environment = program.environment(folder)
        command = "exec " + shlex.join([*program.command, *arguments])
        self.tmux("set", "-g", "remain-on-exit", "on", ";", "new-session", "-d", "-x", "120", "-y", "35", command)

    def tmux(self, *arguments: str) -> str:
        command = ["tmux", "-S", str(self.folder / "tmux"), "-f", os.devnull, *arguments]
        return subprocess.check_output(command, cwd=self.folder, env=self.environment, text=True)

    def wait_for(self, text: str) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while text not in (screen := self.tmux("capture-pane", "-p", "-J", "-S", "-")):
            if time.monotonic() > deadline:
                raise Fault(f"no {text!r} in\n{screen}")
            time.sleep(0.2)

    def press(self, *keys: str) -> None:
        self.tmux("send-keys", *keys)

    def interrupt(self) -> None:
        """Wine passes this signal on as Ctrl-C, to the handler that a closing window calls too."""
        os.kill(int(self.tmux("display-message", "-p", "#{pane_pid}")), signal.SIGINT)


def drive(program: Program, folder: Path) -> str:
    shutil.copytree(FIXTURES / "valley", folder / "valley")
    terminal = Terminal(program, folder, ["valley", "--from", "hb", "--to", "talheim", "--at", "7:00"])
    try:
        terminal.wait_for("08:00")
        terminal.press("]")
        terminal.wait_for("2 Jun")
        terminal.press("y")
        terminal.wait_for("clipboard")
        terminal.press("l", "d", "1", "0", "Enter")
        terminal.wait_for("Changes (1)")
        terminal.interrupt()
        terminal.wait_for("Pane is dead")
    finally:
        terminal.tmux("kill-server")
    if not any('"seconds":600' in path.read_text() for path in folder.glob("home/data/unsaved-*.jsonl")):
        raise Fault("the unsaved delay was not kept")
    return "it plans, copies, takes a delay, and keeps that when a signal ends it"

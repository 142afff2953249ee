"""Starts each platform's build of anyday: natively, under QEMU or under Wine."""

import os
import shlex
import subprocess
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from .toolchain import HERE

# It only keeps a failing run from hanging.
PATIENCE_SECONDS = 900


class Fault(Exception):
    """A build does not do what it should."""


@dataclass(frozen=True)
class Program:
    platform: str
    command: Sequence[str]
    variables: Mapping[str, str] = field(default_factory=dict)

    def environment(self, folder: Path) -> dict[str, str]:
        """Keeps the program within `folder`, and away from the user's proxies and the public catalogue."""
        return {
            "PATH": os.environ["PATH"],
            "HOME": str(folder),
            "LANG": "C.UTF-8",
            "ANYDAY_HOME": str(folder / "home"),
            "ANYDAY_NOW": "2026-06-01T08:00",
            "ANYDAY_CATALOGUE": "catalogue.csv",
            "ANYDAY_EXTRACTS": "no-extracts.json",
            **self.variables,
        }

    def run(self, folder: Path, arguments: Sequence[str], requests: str = "", status: int = 0) -> str:
        """Returns what the program prints, its notes and errors last."""
        done = subprocess.run(
            [*self.command, *arguments],
            cwd=folder,
            env=self.environment(folder),
            input=requests.encode(),
            capture_output=True,
            timeout=PATIENCE_SECONDS,
        )
        if done.returncode != status:
            raise Fault(f"`anyday {shlex.join(arguments)}` exited with {done.returncode}: {done.stderr.decode()}")
        return (done.stdout + done.stderr).decode()

    def as_script(self, folder: Path) -> Path:
        """Wraps the program for a tool that takes one file to start."""
        variables = [f"{name}={value}" for name, value in self.environment(folder).items() if name != "ANYDAY_NOW"]
        script = folder / "anyday"
        script.write_text(f'#!/bin/sh\nexec env {shlex.join([*variables, *self.command])} "$@"\n')
        script.chmod(0o755)
        return script


def under_qemu(program: Path) -> Program:
    return Program("arm", ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", str(program)])


@contextmanager
def under_wine(program: Path, work: Path) -> Iterator[Program]:
    """Runs a Wine of its own, which stays up between the commands."""
    prefix = work / "wine"
    prefix.mkdir(exist_ok=True)
    library = program.with_name("bcryptprimitives.dll")
    subprocess.run(["x86_64-w64-mingw32-gcc", "-shared", str(HERE / "wine.c"), "-o", str(library)], check=True)
    # Wine must not offer to download .NET and a browser, and must prefer that library to its own.
    overrides = "mscoree,mshtml=;bcryptprimitives=n,b"
    variables = {"WINEPREFIX": str(prefix), "WINEDEBUG": "-all", "WINEDLLOVERRIDES": overrides}
    environment = os.environ | variables
    subprocess.run(["wineserver", "--persistent"], env=environment, check=True)
    try:
        # Wine's services keep their output open, and a command that started them would never be seen to end.
        with open(work / "wine.log", "w") as log:
            subprocess.run(["wine", "wineboot"], env=environment, stdout=log, stderr=log, check=True)
        # With `TERM` set, the planner would take the console for a terminal that speaks ANSI.
        yield Program("windows", ["env", "-u", "TERM", "wine", str(program)], variables)
    finally:
        subprocess.run(["wineserver", "--kill"], env=environment)
        subprocess.run(["wineserver", "--wait"], env=environment)

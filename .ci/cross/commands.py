"""Runs the commands on each platform, and expects what the native build prints."""

import difflib
import re
import shutil
from pathlib import Path

from .programs import Fault, Program
from .toolchain import PROJECT

FIXTURES = PROJECT / "tests/fixtures"
# A space and an umlaut, since arguments and paths are UTF-16 on Windows.
FILE = "Mühlau 2026.anyday"

# They run in this order in one folder, so that the later ones use what the earlier ones stored.
COMMANDS = [
    ["info", "valley", "--json"],
    ["plan", "mühlau hb", "gletschersee", "-t", "valley", "--date", "2026-07-04", "--details"],
    ["favourites", "home", "talheim"],
    ["favourites"],
    ["plan", "hb", "talheim", "-t", FILE, "--at", "7:00"],
    ["plan", "47.001,8.001", "talheim", "-t", "valley", "--scenario", "scenario-1.jsonl", "--json"],
    ["plan", "hb", "home"],
    ["season", "hb", "gletschersee"],
    ["season"],
    ["reach", "hb", "--all-days"],
    ["board", "hb"],
    ["changes", "hb", "--scenario", "scenario-1.jsonl"],
    ["alerts", "--realtime", "quiet.pb"],
    ["stops", "mühl"],
    ["plan", "aurach hbf", "firnegg", "-t", "demo", "--json"],
    *(["info", path.name, "--json"] for path in sorted(FIXTURES.glob("*.anyday"))),
    ["completions", "powershell"],
    ["man"],
]
# These print times that they measured, or sizes and ages.
UNCOMPARED = [["bench", "valley", "--only", "searches", "--requests", "10"], ["cache"], ["cache", "clear"]]


def without_timings(text: str) -> str:
    return re.sub(r'"micros":\d+', '"micros":0', text)


def expect_same(what: str, native: str, other: str) -> None:
    if native != other:
        lines = difflib.unified_diff(native.splitlines(), other.splitlines(), "native", "other", n=0, lineterm="")
        raise Fault(f"{what} differs:\n" + "\n".join(line[:400] for line in list(lines)[:12]))


def transcript(program: Program, folder: Path) -> list[str]:
    shutil.copytree(FIXTURES, folder)
    # A GTFS-Realtime message that is only a header.
    (folder / "quiet.pb").write_bytes(b"\n\x05\n\x032.0")
    program.run(folder, ["import", "valley", "-o", FILE])
    # Once more, over the file that is there.
    program.run(folder, ["import", "valley", "-o", FILE])
    program.run(folder, ["settings", "clock", "12"])
    printed = [without_timings(program.run(folder, command)) for command in COMMANDS]
    for command in UNCOMPARED:
        program.run(folder, command)
    if "missing.zip" not in program.run(folder, ["info", "missing.zip"], status=1):
        raise Fault("the error does not name the missing file")
    if "\\\\?\\" in (folder / "home/data/favourites.toml").read_text():
        raise Fault("a verbatim path is stored")
    return printed


def compare(expected: list[str], program: Program, folder: Path) -> str:
    for command, native, other in zip(COMMANDS, expected, transcript(program, folder), strict=True):
        expect_same(f"`anyday {' '.join(command)}`", native, other)
    return f"{len(COMMANDS)} print the same as natively, and {len(UNCOMPARED)} more succeed"

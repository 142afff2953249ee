"""Makes the manual's pictures from the real program, on the demo with a pinned date."""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import Image

sys.dont_write_bytecode = True
from terminal import Terminal  # noqa: E402

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
RELEASE_BUILD = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / "anyday"
NOW = "2026-07-08T09:00"
VARIABLES = {"ANYDAY_NOW": NOW, "ANYDAY_CATALOGUE": "no-catalogue.csv", "ANYDAY_EXTRACTS": "no-extracts.json"}
SIZE = (132, 36)


@contextmanager
def planner(program: Path, *arguments: str, size: tuple[int, int] = SIZE) -> Iterator[Terminal]:
    """The planner with a home of its own, once it has worked out the season."""
    with tempfile.TemporaryDirectory() as home:
        with Terminal([str(program), "demo", *arguments], {"ANYDAY_HOME": home, **VARIABLES}, size) as terminal:
            terminal.settle("├ Season")
            yield terminal


def after(terminal: Terminal, keys: str, expected: str) -> Image.Image:
    for key in keys.split():
        terminal.press(key)
        terminal.settle(quiet=0.15)
    terminal.settle(expected)
    return terminal.picture()


def palette_for(pictures: list[Image.Image]) -> Image.Image:
    """One palette for all frames, so that nothing flickers."""
    width, height = pictures[0].size
    sheet = Image.new("RGB", (width, height * len(pictures)))
    for index, picture in enumerate(pictures):
        sheet.paste(picture, (0, index * height))
    return sheet.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=2)


def save(name: str, picture: Image.Image) -> None:
    picture.quantize(palette=palette_for([picture]), dither=Image.Dither.NONE).save(HERE / name, optimize=True)


def delay(program: Path) -> None:
    # The keys, what they must show, and for how many milliseconds.
    steps = [("", "arrives first", 1800), ("right", "IC 2", 900), ("d", "+0 min", 900)]
    steps += [("+", f"+{minutes} min", 700 if minutes < 5 else 250) for minutes in range(1, 11)]
    steps += [("enter", "missed at", 3000), ("v", "as scheduled", 1500), ("v", "missed at", 2500)]
    search = ("--from", "Aurach, Universität", "--to", "Firnegg", "--at", "9:16")
    with planner(program, *search, size=(124, 34)) as terminal:
        pictures = [after(terminal, keys, expected) for keys, expected, _ in steps]
    palette = palette_for([pictures[0], pictures[-4], pictures[-2]])
    first, *rest = [picture.quantize(palette=palette, dither=Image.Dither.NONE) for picture in pictures]
    first.save(HERE / "delay.gif", save_all=True, append_images=rest, duration=[step[2] for step in steps], loop=0)


def live(program: Path) -> None:
    """The demonstration never stands still, so the picture is taken between two frames after its first rescue."""
    with tempfile.TemporaryDirectory() as home:
        with Terminal([str(program), "demo", "--play"], {"ANYDAY_HOME": home, **VARIABLES}, SIZE) as terminal:
            terminal.settle("Rescue", quiet=0.02)
            save("live.png", terminal.picture())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", type=Path, help="an anyday binary to use in place of a new build")
    program = parser.parse_args().program
    if program is None:
        subprocess.run(["cargo", "build", "--release"], cwd=ROOT, check=True)
        program = RELEASE_BUILD
    with planner(program) as terminal:
        save("plan.png", after(terminal, "right", "if missed"))
        save("reach.png", after(terminal, "4 >", "places in"))
    with planner(program, "--from", "Aurach Hbf", "--to", "Sankt Luzi") as terminal:
        save("season.png", after(terminal, "2", "with the wait"))
        save("board.png", after(terminal, "3 down down d 6 enter down down down x up up up", "cancelled"))
    with planner(program) as terminal:
        save("year.png", after(terminal, "6", "Periods"))
    with planner(program, "--from", "Gerbergasse 52", "--to", "Klinik am Park") as terminal:
        save("streets.png", after(terminal, "Z", "Gerbergasse"))
    delay(program)
    live(program)


if __name__ == "__main__":
    main()

"""Runs a program in a pseudo-terminal and draws its screen as a picture."""

from __future__ import annotations

import fcntl
import os
import pty
import select
import struct
import subprocess
import termios
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import pyte
from PIL import Image, ImageDraw, ImageFont
from pyte.screens import Char
from wcwidth import wcwidth

CELL_WIDTH, CELL_HEIGHT, MARGIN = 10, 20, 14
KEYS = {
    "enter": "\r", "esc": "\x1b", "tab": "\t", "space": " ", "backspace": "\x7f",
    "up": "\x1b[A", "down": "\x1b[B", "right": "\x1b[C", "left": "\x1b[D", "pgup": "\x1b[5~", "pgdn": "\x1b[6~",
}  # fmt: skip
# The weight of each arm: left, right, up, down.
ARMS = {
    "─": "1100", "━": "2200", "│": "0011", "┃": "0022", "├": "0111", "┤": "1011", "┬": "1101", "┴": "1110",
    "└": "0110", "┘": "1010", "╷": "0001",
}  # fmt: skip
CORNERS = {"╭": (1, 1), "╮": (-1, 1), "╰": (1, -1), "╯": (-1, -1)}
# Left, top, right and bottom as shares of the cell, and how much ink.
BLOCKS = {
    "█": (0, 0, 1, 1, 255), "▇": (0, 1 / 8, 1, 1, 255), "▌": (0, 0, 0.5, 1, 255),
    "░": (0, 0, 1, 1, 64), "▒": (0, 0, 1, 1, 128), "▓": (0, 0, 1, 1, 192),
}  # fmt: skip
BRAILLE_DOTS = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)]


@dataclass(frozen=True)
class Colours:
    """A terminal's own colours."""

    ink: str
    paper: str


DARK = Colours(ink="dde1ec", paper="161821")
LIGHT = Colours(ink="232834", paper="fbfaf7")


class Terminal:
    """A program on an emulated screen."""

    def __init__(
        self, command: Sequence[str], environment: Mapping[str, str], size: tuple[int, int], colours: Colours = DARK
    ) -> None:
        self.colours = colours
        self.screen = pyte.Screen(*size)
        self.stream = pyte.ByteStream(self.screen)
        self.master, slave = pty.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("HHHH", size[1], size[0], 0, 0))
        self.process = subprocess.Popen(
            command,
            stdin=slave,
            stdout=slave,
            stderr=slave,
            env={"TERM": "xterm-256color", "COLORTERM": "truecolor", **environment},
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
        )
        os.close(slave)

    def __enter__(self) -> Terminal:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()
        os.close(self.master)

    def text(self) -> str:
        rows = (self.screen.buffer[row] for row in range(self.screen.lines))
        return "\n".join("".join(row[column].data for column in range(self.screen.columns)) for row in rows)

    def read(self, patience: float) -> bool:
        """Takes in what the program writes within so many seconds, and answers its question for the background."""
        if not select.select([self.master], [], [], patience)[0]:
            return False
        data = os.read(self.master, 1 << 16)
        if b"\x1b]11;?" in data:
            parts = "/".join(self.colours.paper[start : start + 2] * 2 for start in (0, 2, 4))
            os.write(self.master, f"\x1b]11;rgb:{parts}\x07\x1b[?62c".encode())
        self.stream.feed(data)
        return True

    def settle(self, expected: str = "", quiet: float = 0.5) -> None:
        """Waits until the screen shows `expected` and has stopped changing."""
        deadline = time.monotonic() + 60
        while self.read(quiet) or expected not in self.text():
            if time.monotonic() > deadline:
                raise TimeoutError(f"the screen did not settle on {expected!r}:\n{self.text()}")

    def press(self, key: str) -> None:
        """Sends a named key, or else types the text."""
        os.write(self.master, KEYS.get(key, key).encode())

    def picture(self) -> Image.Image:
        size = (self.screen.columns * CELL_WIDTH + 2 * MARGIN, self.screen.lines * CELL_HEIGHT + 2 * MARGIN)
        image = Image.new("RGB", size, f"#{self.colours.paper}")
        for row in range(self.screen.lines):
            for column in range(self.screen.columns):
                self.draw(image, (MARGIN + column * CELL_WIDTH, MARGIN + row * CELL_HEIGHT), self.screen.buffer[row][column])
        if not self.screen.cursor.hidden:
            left, top = MARGIN + self.screen.cursor.x * CELL_WIDTH, MARGIN + self.screen.cursor.y * CELL_HEIGHT
            image.paste(f"#{self.colours.ink}", (left, top + 1, left + 2, top + CELL_HEIGHT - 1))
        return image

    def draw(self, image: Image.Image, corner: tuple[int, int], cell: Char) -> None:
        if not cell.data:
            return  # The second half of a wide character.
        ink = self.colours.ink if cell.fg == "default" else cell.fg
        paper = self.colours.paper if cell.bg == "default" else cell.bg
        if cell.reverse:
            ink, paper = paper, ink
        shape = glyph(cell.data, cell.bold)
        left, top = corner
        image.paste(f"#{paper}", (left, top, left + shape.width, top + CELL_HEIGHT))
        image.paste(f"#{ink}", corner, shape)
        for drawn, height in ((cell.strikethrough, 10), (cell.underscore, 17)):
            if drawn:
                image.paste(f"#{ink}", (left, top + height, left + shape.width, top + height + 1))


@cache
def font(name: str) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(name, 16.5)


@cache
def glyph(text: str, bold: bool) -> Image.Image:
    """The ink of one cell. Lines, blocks and braille are drawn here, since a font's do not join."""
    if drawn := drawn_glyph(text):
        return drawn
    wide = wcwidth(text[0]) == 2
    shape = Image.new("L", (CELL_WIDTH * (2 if wide else 1), CELL_HEIGHT))
    name = "NotoSansCJK-Regular.ttc" if wide else "DejaVuSansMono-Bold.ttf" if bold else "DejaVuSansMono.ttf"
    ImageDraw.Draw(shape).text((shape.width / 2, 15), text, fill=255, font=font(name), anchor="ms")
    return shape


def drawn_glyph(text: str) -> Image.Image | None:
    scale = 4
    width, height = CELL_WIDTH * scale, CELL_HEIGHT * scale
    shape = Image.new("L", (width, height))
    pen = ImageDraw.Draw(shape)
    x, y = width // 2 - scale // 2, height // 2 - scale // 2

    def box(left: float, top: float, right: float, bottom: float, ink: int = 255) -> None:
        pen.rectangle((left, top, right - 1, bottom - 1), fill=ink)

    if text in ARMS:
        ends = [(0, y), (width, y), (x, 0), (x, height)]
        for weight, (end_x, end_y) in zip(ARMS[text], ends):
            if half := {"0": 0, "1": scale // 2, "2": 3 * scale // 2}[weight]:
                box(min(x, end_x) - half, min(y, end_y) - half, max(x, end_x) + half, max(y, end_y) + half)
    elif text in CORNERS:
        (across, down), radius = CORNERS[text], 5 * scale
        left, top = x - scale // 2, y - scale // 2
        left, top = (left if across > 0 else left + scale - 99 * scale), (top if down > 0 else top + scale - 99 * scale)
        pen.rounded_rectangle((left, top, left + 99 * scale - 1, top + 99 * scale - 1), radius, outline=255, width=scale)
    elif text in BLOCKS:
        left, top, right, bottom, ink = BLOCKS[text]
        box(left * width, round(top * CELL_HEIGHT) * scale, right * width, bottom * height, ink)
    elif text == "┊":
        for top in range(scale, height, 5 * scale):
            box(x - scale // 2, top, x + scale // 2, top + 2 * scale)
    elif text == "╌":
        for left in (scale, 6 * scale):
            box(left, y - scale // 2, left + 3 * scale, y + scale // 2)
    elif "\u2800" <= text <= "\u28ff":
        for bit, (column, row) in enumerate(BRAILLE_DOTS):
            if ord(text) >> bit & 1:
                left, top = (column * 5 + 1) * scale, (row * 5 + 1) * scale
                pen.rounded_rectangle((left, top, left + 3 * scale - 1, top + 3 * scale - 1), scale, fill=255)
    else:
        return None
    return shape.reduce(scale)

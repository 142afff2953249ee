"""Makes a timetable file on each platform, and opens it on all the others."""

import json
import shutil
from collections.abc import Sequence
from datetime import date, timedelta
from pathlib import Path

from .commands import FIXTURES, expect_same, without_timings
from .programs import Fault, Program

PLACES_ASKED = 6


def questions(native: Program, folder: Path, file: str) -> str:
    """Draws up requests between a few places, on the feed's busiest day."""
    about, _ = json.JSONDecoder().raw_decode(native.run(folder, ["info", file, "--json"]))
    runs = about["runs_per_day"]
    day = date.fromisoformat(about["first_date"]) + timedelta(runs.index(max(runs)))
    found, _ = json.JSONDecoder().raw_decode(native.run(folder, ["stops", "-t", file, "--json"]))
    places = [place["ids"] for place in found["places"][:PLACES_ASKED]]
    window = {"depart_at": f"{day}T07:00:00", "depart_until": f"{day}T10:00:00"}
    requests: list[dict[str, object]] = []
    for origin, destination in zip(places, places[1:]):
        requests.append({"op": "plan", "from": origin, "to": destination, **window})
        requests.append({"op": "plan", "from": destination, "to": origin, "arrive_by": f"{day}T18:00:00"})
        requests.append({"op": "reach", "from": origin, "depart_at": f"{day}T08:00:00", "within": 7200})
    requests.append({"op": "season", "from": places[0], "to": places[1]})
    return "".join(json.dumps(request) + "\n" for request in requests)


def rebuilt_index(folder: Path) -> bool:
    """Tells whether an index was refused since the last call: its replacement goes into the cache."""
    cache = folder / "home/cache"
    was_rebuilt = any(cache.glob("*.anyday"))
    shutil.rmtree(cache, ignore_errors=True)
    return was_rebuilt


def exchange(programs: Sequence[Program], feed: Path, folder: Path) -> str:
    """The native program comes first."""
    folder.mkdir()
    (folder / feed.name).symlink_to(feed)
    files = [f"{program.platform}.anyday" for program in programs]
    for program, file in zip(programs, files):
        program.run(folder, ["import", feed.name, "-o", file])
    requests = questions(programs[0], folder, files[0])
    expected = without_timings(programs[0].run(folder, ["batch", files[0]], requests))
    if '"error"' in expected or '"legs"' not in expected:
        raise Fault(f"the questions find no journey, or are refused: {expected[:400]}")

    shutil.copy(FIXTURES / "timetable-1.anyday", folder / "outdated.anyday")
    for program in programs:
        program.run(folder, ["batch", "outdated.anyday"])
        if not rebuilt_index(folder):
            raise Fault(f"a refused index would go unnoticed on {program.platform}")
        for file in files:
            answers = without_timings(program.run(folder, ["batch", file], requests))
            expect_same(f"{file} on {program.platform}", expected, answers)
            if rebuilt_index(folder):
                raise Fault(f"{program.platform} refuses the index of {file}")
    if len({(folder / file).read_bytes() for file in files}) > 1:
        raise Fault("the files open everywhere, but their bytes differ")
    return f"equal bytes; each platform accepts each index and gives the same {len(requests.splitlines())} answers"

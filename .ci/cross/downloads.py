"""Finds, adds and updates a timetable from an invented catalogue, over HTTPS on loopback."""

import functools
import http.server
import os
import shutil
import ssl
import subprocess
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from .commands import FIXTURES
from .programs import Fault, Program

CATALOGUE = """id,data_type,provider,location.country_code,location.municipality,status,urls.direct_download
valley-1,gtfs,Mühlau Transit,CH,Mühlau,active,{site}/valley.zip
"""


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: object) -> None:
        pass


@contextmanager
def serve_with_tls(folder: Path) -> Iterator[str]:
    """Serves the folder on loopback, under a new certificate that it leaves there as `certificate.pem`."""
    request = "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out certificate.pem -days 1 -subj /CN=test"
    extensions = "-addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=critical,CA:FALSE"
    subprocess.run(["openssl", *request.split(), *extensions.split()], cwd=folder, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(folder / "certificate.pem", folder / "key.pem")
    with http.server.HTTPServer(("127.0.0.1", 0), functools.partial(QuietHandler, directory=str(folder))) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever).start()
        try:
            yield f"https://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def expect(text: str, printed: str) -> None:
    if text not in printed:
        raise Fault(f"no {text!r} in {printed!r}")


def publish(feed: Path, modified: float) -> None:
    archive = shutil.make_archive(str(feed), "zip", feed)
    os.utime(archive, (modified, modified))


def keep_current(program: Program, folder: Path) -> str:
    feed = folder / "valley"
    shutil.copytree(FIXTURES / "valley", feed)
    publish(feed, time.time() - 3600)
    trusting = replace(program, variables={**program.variables, "SSL_CERT_FILE": "certificate.pem"})
    with serve_with_tls(folder) as site:
        (folder / "catalogue.csv").write_text(CATALOGUE.format(site=site), "utf-8")
        expect("valley-1", program.run(folder, ["find", "mühlau transit"]))
        add = ["add", "valley-1", "--name", "town"]
        expect("certificate", program.run(folder, add, status=1))
        trusting.run(folder, add)
        expect("Talheim", trusting.run(folder, ["stops", "-t", "town"]))
        stops = feed / "stops.txt"
        stops.write_text(stops.read_text("utf-8").replace("Talheim", "Neuheim"), "utf-8")
        publish(feed, time.time())
        trusting.run(folder, ["update", "town"])
    expect("Neuheim", program.run(folder, ["stops", "-t", "town"]))
    expect("town", program.run(folder, ["timetables"]))
    return "a feed is found, added only under a trusted certificate, updated, and opened offline"

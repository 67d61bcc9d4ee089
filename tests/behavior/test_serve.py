import subprocess
import sys

from support import environment

# In a process of its own, whose system table is wrong from the start, as a Windows registry can be.
FETCH = """
import mimetypes, sys, threading, urllib.request
mimetypes.knownfiles[:] = ["mime.types"]
mimetypes.init()
mimetypes.add_type("text/plain", ".js")
from perceptdocs.site.serve import QuietHandler, ThreadingHTTPServer
server = ThreadingHTTPServer(("127.0.0.1", 0), QuietHandler)
threading.Thread(target=server.serve_forever, daemon=True).start()
direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
for name in sys.argv[1:]:
    print(direct.open(f"http://127.0.0.1:{server.server_port}/{name}").headers["Content-Type"])
"""
TYPES = {"js": "text/javascript", "css": "text/css", "svg": "image/svg+xml", "html": "text/html", "webp": "image/webp"}


def test_types_do_not_come_from_the_systems_table(tmp_path):
    (tmp_path / "mime.types").write_text("text/plain " + " ".join(TYPES))
    for ending in TYPES:
        (tmp_path / f"a.{ending}").touch()
    command = [sys.executable, "-c", FETCH, *(f"a.{ending}" for ending in TYPES)]
    assert subprocess.check_output(command, cwd=tmp_path, env=environment(), text=True).split() == [*TYPES.values()]

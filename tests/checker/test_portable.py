"""From reading to the HTML report, the checker needs nothing that a browser lacks."""

import base64
import io
import json
import pickle
import re
import subprocess
import sys

import pytest
from charts import ORANGE_GREEN, figure, plot
from matplotlib.figure import Figure
from PIL import Image
from support import ROOT, environment

from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.source import Parts, Source
from perceptdocs.checker.run.graphics import NativeGraphics
from perceptdocs.checker.steps import examine
from perceptdocs.rules.viewing import viewing_for

# pdfium's own loader imports `ctypes.util`, and with it `subprocess`, so that can be refused only when it is used.
IN_A_BROWSER = """
import json, pathlib, pickle, sys

for name in "scipy PIL vl_convert lxml multiprocessing perceptdocs.checker.run".split():
    sys.modules[name] = None

def refuse_processes(event, arguments):
    if event in ("subprocess.Popen", "os.fork", "os.posix_spawn", "os.system", "os.exec"):
        raise RuntimeError(event)

sys.addaudithook(refuse_processes)

from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.source import Parts, Source
from perceptdocs.checker.reports.writers import html_report
from perceptdocs.checker.steps import examine
from perceptdocs.rules.viewing import viewing_for

folder = pathlib.Path(sys.argv[1])
content, answers = pickle.loads((folder / "recording").read_bytes())

class Replay:
    def __getattr__(self, method):
        return lambda *arguments: answers[method, repr(arguments)]

options = Options(viewing_for(), folder, pictures=True)
reply = examine(Source("chart", folder, content=content), options, Replay())
results = examine(reply.sources[0], options, Replay()) if isinstance(reply, Parts) else reply
print(json.dumps([[result.report for result in results], html_report(results)]))
"""


class Recorder:
    def __init__(self):
        self.answers = {}

    def __getattr__(self, method):
        def record(*arguments):
            key = method, repr(arguments)
            answer = getattr(NativeGraphics(), method)(*arguments)
            self.answers[key] = pickle.loads(pickle.dumps(answer))  # the checker may change what it is given
            return answer

        return record


def saved(chart, ending):
    chart.savefig(buffer := io.BytesIO(), format=ending, dpi=96)
    return buffer.getvalue()


def page_with_a_picture():
    page = Figure((8.27, 11.69))
    axes = page.add_axes((0.1, 0.5, 0.8, 0.4))
    axes.imshow(Image.open(io.BytesIO(saved(figure(ORANGE_GREEN), "png"))), interpolation="none")
    axes.set_axis_off()
    return saved(page, "pdf")


CHARTS = {
    "PDF figure": lambda: saved(figure(ORANGE_GREEN), "pdf"),
    "picture on a PDF page": page_with_a_picture,
    "PNG": lambda: saved(figure(ORANGE_GREEN), "png"),
    "SVG": lambda: saved(figure(ORANGE_GREEN), "svg"),
    "spec": lambda: json.dumps(plot("line", ORANGE_GREEN)).encode(),
}


@pytest.mark.parametrize("name", CHARTS)
def test_a_report_is_written_without_native_libraries_or_processes(tmp_path, name):
    content, graphics, options = CHARTS[name](), Recorder(), Options(viewing_for(), tmp_path, pictures=True)
    reply = examine(Source("chart", tmp_path, content=content), options, graphics)
    (expected,) = examine(reply.sources[0], options, graphics) if isinstance(reply, Parts) else reply
    assert bool(graphics.answers) == ("PDF" not in name)
    (tmp_path / "recording").write_bytes(pickle.dumps((content, graphics.answers)))

    command = [sys.executable, "-c", IN_A_BROWSER, tmp_path]
    done = subprocess.run(command, env=environment(), cwd=ROOT, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    (report,), page = json.loads(done.stdout)
    assert report == expected.report
    (twins,) = [f for f in report["findings"] if (f["rule"], f["severity"]) == ("color-distinct", "error")]
    assert ("Pixels cannot show" in twins["message"]) == (name in ("PNG", "picture on a PDF page"))
    views = [Image.open(io.BytesIO(base64.b64decode(code))) for code in re.findall(r'png;base64,([^"]+)', page)]
    assert len(views) >= 5  # the chart, the readers' view of it, and three deficiencies
    assert all(len(view.convert("RGB").getcolors(2**24)) > 10 for view in views)

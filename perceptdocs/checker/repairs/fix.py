"""--fix: the search on a Vega-Lite file, with each candidate drawn by a worker, under the time limit."""

import json
from dataclasses import replace
from pathlib import Path

from perceptdocs.checker.model.graphics import Spec
from perceptdocs.checker.model.options import Options
from perceptdocs.checker.model.result import Result
from perceptdocs.checker.model.source import Source
from perceptdocs.checker.readers.vega import vega_lite
from perceptdocs.checker.readers.vega.reader import parse_spec
from perceptdocs.checker.repairs.search import Candidate, mend
from perceptdocs.checker.repairs.vega_lite.data_urls import repoint_data
from perceptdocs.checker.repairs.vega_lite.mender import VegaLiteMender
from perceptdocs.checker.run.batch import check_one
from perceptdocs.checker.run.graphics import NativeGraphics
from perceptdocs.data.files import check_output, read_bytes
from perceptdocs.data.text import decode
from perceptdocs.errors import InputError


def fix(source: Source, out: Path, options: Options) -> tuple[str, Result, list[str]]:
    """The corrected spec, its own result, and what was and was not mended."""
    spec = _spec_in(source)
    examining = replace(options, keeps_scene=vega_lite.is_vega_lite(spec))
    before = check_one(source, examining)[0]
    if before.report["error"]:
        raise InputError(before.report["error"])
    check_output(out, before.data_files)
    if not vega_lite.is_vega_lite(spec):
        raise InputError(f"{source.name}: --fix works on Vega-Lite specs only")

    def examine(candidate: Spec) -> Result:
        return check_one(Source(source.name, source.folder, content=json.dumps(candidate).encode()), examining)[0]

    best, account = mend(Candidate(spec, before), VegaLiteMender(options, NativeGraphics()), examine)
    repoint_data(best.chart, source.folder, out, options.reading)
    result = replace(best.result, report=best.result.report | {"path": str(out)}, options=options, scene=None)
    return json.dumps(best.chart, indent=2, ensure_ascii=False) + "\n", result, account


def _spec_in(source: Source) -> Spec:
    """Empty for a file that holds none. The check says what else is wrong with it."""
    try:
        return parse_spec(decode(read_bytes(source.path) if source.path else source.content, source.name))
    except InputError:
        return {}

"""What a worker process does: it loads the checker, and then judges one source after another."""

import os
import pickle
import sys
import threading
import time
from contextlib import suppress
from importlib import import_module

from perceptdocs.checker.model.bounds import MAX_MEMORY_BYTES

OUT_OF_MEMORY = 71  # an exit status


def _watch_memory() -> None:
    """A small PDF can unpack to any size, inside a library that has no limit of its own."""
    with suppress(ImportError):  # Windows has no such module
        import resource

        unit = 1 if sys.platform == "darwin" else 1024
        inherited = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss  # Linux starts from the parent's peak
        while (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - inherited) * unit < MAX_MEMORY_BYTES:
            time.sleep(0.1)
        os._exit(OUT_OF_MEMORY)


def _start_vega() -> None:
    """This call starts the engine on a thread of its own. Those that wait for it would hold up Python too."""
    import vl_convert

    vl_convert.vega_to_html({})


def _load_for_specs() -> None:
    if sys.platform == "linux":  # where this thread alone then gives way to the engine's
        os.nice(10)
    import_module("perceptdocs.checker.readers.vega.reader")
    import_module("perceptdocs.checker.readers.notebooks")
    import_module("perceptdocs.checker.steps")


def serve(expects_specs: bool = False) -> None:
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # the renderer prints its warnings
    if expects_specs:  # the engine takes longer to start than all our imports
        _start_vega()
        (loading := threading.Thread(target=_load_for_specs)).start()
        loading.join()
    threading.Thread(target=_watch_memory, daemon=True).start()
    from perceptdocs.checker.run.graphics import NativeGraphics
    from perceptdocs.checker.steps import answer

    while requests.peek(1):
        source, options = pickle.load(requests)
        replies.write(b".")
        replies.flush()
        pickle.dump(answer(source, options, NativeGraphics()), replies)
        replies.flush()

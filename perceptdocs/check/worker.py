"""What a worker process does: it loads the checker, and then judges one source after another."""

import gc
import os
import pickle
import sys
import threading
import time
from contextlib import suppress
from importlib import import_module

from perceptdocs import memory
from perceptdocs.check.bounds import MAX_MEMORY_BYTES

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
    import_module("perceptdocs.check.readers.vega")
    import_module("perceptdocs.check.readers.notebooks")
    import_module("perceptdocs.check.judge").load_tables()


def serve(expects_specs: bool = False) -> None:
    memory.keep_freed()
    memory.collect_seldom()
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # the renderer prints its warnings
    if expects_specs:  # the engine takes longer to start than all our imports
        _start_vega()
        (loading := threading.Thread(target=_load_for_specs)).start()
        loading.join()
    threading.Thread(target=_watch_memory, daemon=True).start()
    from perceptdocs.check.judge import answer

    while requests.peek(1):
        source, options = pickle.load(requests)
        replies.write(b".")
        replies.flush()
        gc.disable()  # a chart makes many small objects that all live to its end
        pickle.dump(answer(source, options), replies)
        replies.flush()
        gc.enable()

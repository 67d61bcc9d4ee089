"""What a worker process does: it loads the checker, and then judges one source after another."""

import os
import pickle
import sys
import threading
import time
from contextlib import suppress

from perceptdocs.checker.model.bounds import MAX_MEMORY_BYTES

OUT_OF_MEMORY = 71  # an exit status


def _watch_memory() -> None:
    """Ends the worker at the limit. A small PDF can unpack to any size, inside a library that has none."""
    with suppress(ImportError):  # Windows has no such module
        import resource

        unit = 1 if sys.platform == "darwin" else 1024
        inherited = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss  # Linux starts from the parent's peak
        while (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - inherited) * unit < MAX_MEMORY_BYTES:
            time.sleep(0.1)
        os._exit(OUT_OF_MEMORY)


def serve() -> None:
    """Answers the requests on standard input, until that is closed."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # the renderer prints its warnings
    threading.Thread(target=_watch_memory, daemon=True).start()
    from perceptdocs.checker.run.graphics import NativeGraphics
    from perceptdocs.checker.steps import answer

    while requests.peek(1):
        source, options = pickle.load(requests)
        replies.write(b".")
        replies.flush()
        pickle.dump(answer(source, options, NativeGraphics()), replies)
        replies.flush()

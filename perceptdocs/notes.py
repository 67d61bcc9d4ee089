"""What users should hear of, but need not stop for. Notes go through `logging`, so that a caller can redirect them."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

__all__: list[str] = []


def note(text: str) -> None:
    logging.getLogger("perceptdocs").warning(text)


@contextmanager
def collected(logger_name: str = "perceptdocs") -> Iterator[list[str]]:
    """The warnings of a logger, as they come."""
    texts: list[str] = []

    class Collector(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            texts.append(record.getMessage())

    logger, collector = logging.getLogger(logger_name), Collector(logging.WARNING)
    logger.addHandler(collector)
    try:
        yield texts
    finally:
        logger.removeHandler(collector)

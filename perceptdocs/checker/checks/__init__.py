"""One function per rule, marked with `judges`. Each yields verdicts on a scene; none means that it does not apply."""

from importlib import import_module
from pkgutil import iter_modules

from perceptdocs.checker.checks.case import CHECKS

__all__ = ["CHECKS"]

for _module in iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")

"""Where the prose, templates and static files are: inside an installed package, or beside a checkout's."""

from pathlib import Path

_PACKAGED = Path(__file__).parent / "_sources"
ROOT = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parents[2]
PROSE, TEMPLATES, STATIC, CONFIG = (ROOT / name for name in ("site_src", "templates", "static", "mkdocs.yml"))

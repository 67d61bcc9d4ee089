"""Build the site, or run the tests, with nothing installed but Python.

python build.py [--out DIR] [--displays FILE] [--serve]
python build.py --test [PYTEST OPTIONS]
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def _install(requirements: Path) -> None:
    """Create .venv and install the pinned packages, unless exactly these are there already."""
    stamp = VENV / f"{requirements.stem}.installed"
    wanted = hashlib.sha256(requirements.read_bytes() + bytes(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Setting up {VENV} from {requirements.name}. This happens once.", file=sys.stderr)
    try:
        if not PYTHON.exists() or not list(PYTHON.parent.glob("pip*")):
            venv.create(VENV, with_pip=True, clear=True, symlinks=os.name != "nt")
        pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--no-cache-dir", "--disable-pip-version-check"]
        subprocess.run([*pip, "-r", str(requirements)], check=True)
        subprocess.run([*pip, "--no-deps", "--editable", str(ROOT)], check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        print(f"Could not set up {VENV}: {error}\nIt needs a network, and Python's venv module.", file=sys.stderr)
        sys.exit(2)
    stamp.write_text(wanted)


def _main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this file is what an older Python runs first)
        print("perceptdocs needs Python 3.11 or newer.", file=sys.stderr)
        return 2
    testing = "--test" in arguments
    _install(ROOT / ("requirements-dev.txt" if testing else "requirements.txt"))
    os.environ.setdefault("PERCEPTDOCS_CACHE", str(ROOT / ".cache" / "figures"))
    if testing:
        os.chdir(ROOT)
        command = [str(PYTHON), "-m", "pytest", *(item for item in arguments if item != "--test")]
    else:
        command = [str(PYTHON), "-m", "perceptdocs", "build", *arguments]
    if os.name == "nt":
        return subprocess.run(command, check=False).returncode
    return os.execv(PYTHON, command)  # so that signals reach the build itself


if __name__ == "__main__":
    sys.exit(_main(sys.argv[1:]))

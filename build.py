"""Build the site, or run the tests, with nothing installed but Python.

python build.py [--out DIR] [--displays FILE] [--serve]
python build.py --test [--quick] [PYTEST OPTIONS]
python build.py --benchmark [FOLDER OF SPECS]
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
TASKS = {
    "--test": ("requirements-dev.txt", ["-m", "pytest"]),
    "--benchmark": ("benchmarks/requirements.txt", [str(ROOT / "benchmarks" / "run.py")]),
    "": ("requirements.txt", ["-m", "perceptdocs", "build"]),
}


def _install(requirements: Path) -> None:
    """Create .venv and install the pinned packages, unless exactly these are there already."""
    stamp = VENV / f"{requirements.parent.name}-{requirements.stem}.installed"
    wanted = hashlib.sha256(requirements.read_bytes() + bytes(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Setting up {VENV} from {requirements.relative_to(ROOT)}. This happens once.", file=sys.stderr)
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
    flag = next((flag for flag in TASKS if flag in arguments), "")
    requirements, task = TASKS[flag]
    _install(ROOT / requirements)
    os.environ.setdefault("PERCEPTDOCS_CACHE", str(ROOT / ".cache" / "figures"))
    if flag == "--test":
        os.chdir(ROOT)
    command = [str(PYTHON), *task, *(item for item in arguments if item != flag)]
    if os.name == "nt":
        return subprocess.run(command, check=False).returncode
    return os.execv(PYTHON, command)  # so that signals reach the build itself


if __name__ == "__main__":
    sys.exit(_main(sys.argv[1:]))

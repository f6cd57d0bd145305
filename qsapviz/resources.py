"""Where the start script, samples and Lesson are: inside an installed wheel, or beside a checkout's package."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent

APP_SCRIPT = _ROOT / "app.py"
SAMPLES = _ROOT / "sample_instances"
LESSON = _ROOT / "lesson"

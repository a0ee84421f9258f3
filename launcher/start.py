"""Set Trendsheet up in this folder, if that is still to do, and open the desk.

Trendsheet.bat, Trendsheet.command and `make desk` run this file, and their arguments go to
`trendsheet desk`. It uses only the standard library, and an old Python can read it to say so.
"""

import contextlib
import hashlib
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
import webbrowser
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
OLDEST = (3, 11)
# Apart from .venv, which has the test tools.
HOME = ROOT / ".venv-desk"
VENV, READY, LOG = HOME / "env", HOME / "ready", HOME / "set-up.log"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# In English, French, Arabic and Persian. The last three are model-written.
SETTING_UP = (
    "Setting Trendsheet up. This needs the internet, once, and takes a few minutes.",
    "Installation de Trendsheet. Il faut Internet, une seule fois, et quelques minutes.",
    "يجري إعداد Trendsheet. يلزم الإنترنت مرة واحدة، ويستغرق ذلك بضع دقائق.",
    "در حال آماده‌سازی Trendsheet. این کار یک بار به اینترنت نیاز دارد و چند دقیقه طول می‌کشد.",
)
OLD_PYTHON = (
    "Trendsheet needs Python 3.11 or later. Get it from https://www.python.org/downloads/",
    "Trendsheet a besoin de Python 3.11 ou plus récent. Téléchargez-le à cette adresse.",
    "يحتاج البرنامج إلى Python 3.11 أو أحدث. نزّله من العنوان أعلاه.",
    "این برنامه به Python 3.11 یا جدیدتر نیاز دارد. آن را از نشانی بالا بگیرید.",
)
NO_VENV = (
    "This Python cannot make an environment. Install it again, or add the package python3-venv.",
    "Ce Python ne peut pas créer d'environnement. Réinstallez-le, ou ajoutez python3-venv.",
    "تعذّر إنشاء بيئة للبرنامج. أعد تثبيت Python، أو أضف الحزمة python3-venv.",
    "ساختن محیط برنامه ممکن نشد. Python را دوباره نصب کنید یا بستهٔ python3-venv را بیفزایید.",
)
NOT_INSTALLED = (
    "The set-up did not finish. Check the internet connection and the free space, and try again.",
    "L'installation a échoué. Vérifiez la connexion à Internet et l'espace libre, puis réessayez.",
    "لم يكتمل الإعداد. تحقّق من الاتصال بالإنترنت ومن المساحة الفارغة، ثم حاول مرة أخرى.",
    "آماده‌سازی کامل نشد. اتصال اینترنت و فضای خالی را بررسی کنید و دوباره امتحان کنید.",
)
CANNOT_WRITE = (
    "This folder cannot be written to. Close Trendsheet, or copy the folder to Documents.",
    "Impossible d'écrire dans ce dossier. Fermez Trendsheet, ou copiez le dossier dans Documents.",
    "تتعذّر الكتابة في هذا المجلد. أغلق البرنامج، أو انسخ المجلد إلى المستندات.",
    "نوشتن در این پوشه ممکن نیست. برنامه را ببندید یا پوشه را در اسناد کپی کنید.",
)


class Failure(Exception):
    """Its arguments are the details, and the message in each language."""


def main() -> int:
    try:
        if sys.version_info < OLDEST:
            raise Failure("Python " + sys.version.split()[0], OLD_PYTHON)
        prepare()
    except Failure as failure:
        say(failure.args[0] + "\n")
        say(*failure.args[1])
        if os.name == "nt":
            webbrowser.open(str(ROOT / "launcher" / "help.html"))
        return 1
    except KeyboardInterrupt:
        return 130
    return open_desk()


def say(*lines: str) -> None:
    # The console of Windows neither joins nor orders Arabic letters. help.html stands in there.
    for line in lines[:2] if os.name == "nt" else lines:
        encoding = sys.stdout.encoding
        print(line.encode(encoding, "replace").decode(encoding), flush=True)


def prepare() -> None:
    try:
        HOME.mkdir(exist_ok=True)
        (HOME / ".gitignore").write_text("*\n")
        # A second double-click waits for the first. This lock works on every system, and ends
        # with its process.
        with contextlib.closing(sqlite3.connect(HOME / "lock", timeout=3600)) as lock:
            lock.execute("BEGIN EXCLUSIVE")
            if not is_ready():
                set_up()
    except (OSError, sqlite3.Error) as error:
        raise Failure(str(error), CANNOT_WRITE) from None


def stamp() -> bytes:
    """It changes when the folder moves, and when a newer download needs other packages."""
    needs = [(ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt")]
    return hashlib.sha256(b"\0".join([os.fsencode(ROOT), *needs])).digest()


def is_ready() -> bool:
    """The Python that it was made from may have been removed or replaced since."""
    return READY.is_file() and READY.read_bytes() == stamp() and works(PYTHON, "-c", "import pip")


def set_up() -> None:
    """From nothing, so that a run that was cut short leaves no trace."""
    say(*SETTING_UP)
    READY.unlink(missing_ok=True)
    LOG.write_bytes(b"")
    if VENV.exists():
        shutil.rmtree(VENV)
    if not works(sys.executable, "-m", "venv", VENV):
        raise Failure(end_of_log(), NO_VENV)
    pip = [PYTHON, "-m", "pip", "install", "--disable-pip-version-check", "--retries", "2"]
    # Users have no compiler. Where a tested version has no wheel, another version may.
    # Where the reader of scans has none at all, the rest of the desk still works.
    choices = ([".[scan]", "-c", "constraints.txt"], [".[scan]"], ["."])
    if not any(works(*pip, "--only-binary", ":all:", "-e", *each) for each in choices):
        raise Failure(end_of_log(), NOT_INSTALLED)
    READY.write_bytes(stamp())


def works(*command: object) -> bool:
    with LOG.open("ab") as log:
        try:
            words = list(map(str, command))
            settings = {**os.environ, "PYTHONUTF8": "1"}
            return not subprocess.call(words, cwd=ROOT, env=settings, stdout=log, stderr=log)
        except OSError as error:
            log.write(f"{error}\n".encode(errors="replace"))
            return False


def end_of_log() -> str:
    lines = LOG.read_text(encoding="utf-8", errors="replace").strip().splitlines()
    return "\n".join([f"{LOG}:", *lines[-8:]])


def open_desk() -> int:
    # With -P, no file of the current folder is taken for a module.
    command = [str(PYTHON), "-P", "-m", "trendsheet", "desk", *sys.argv[1:]]
    if os.name != "nt":
        os.execv(command[0], command)
    # Ctrl-C is for the desk, which shares this console.
    signal.signal(signal.SIGINT, lambda number, frame: None)
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main())

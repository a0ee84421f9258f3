"""Whether this computer has the libraries that print PDFs, and how to get them."""

import contextlib
import io
import platform

# Pages are recorded through WeasyPrint's private parts, which change with each major version.
WEASYPRINT = 70

PANGO_ON_LINUX = {
    "debian": "sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    "fedora": "sudo dnf install pango",
    "rhel": "sudo dnf install pango",
    "arch": "sudo pacman -S pango",
    "alpine": "sudo apk add pango",
    "suse": "sudo zypper install libpango-1_0-0",
}
PANGO_ELSEWHERE = {
    "Darwin": "brew install pango",
    "Windows": "pacman -S mingw-w64-x86_64-pango (in MSYS2, from msys2.org)",
}
# On Apple Silicon, Homebrew keeps its libraries where macOS does not look for any.
ON_APPLE_SILICON = "brew install pango && export DYLD_FALLBACK_LIBRARY_PATH=/opt/homebrew/lib"


def can_print() -> bool:
    """Whether WeasyPrint can."""
    return weasyprint_fault() is None


def weasyprint_fault() -> tuple[str, str] | None:
    """Why WeasyPrint cannot be used and what to do about it, each as part of a sentence."""
    install = f'install WeasyPrint with: pip install "weasyprint>={WEASYPRINT},<{WEASYPRINT + 1}"'
    try:
        # Without Pango, WeasyPrint prints advice of its own before it raises.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
    except (OSError, AttributeError):  # The second is a function that an old Pango lacks.
        return "the Pango library is missing", f"install Pango with: {pango_command()}"
    except ImportError:
        return "WeasyPrint cannot be imported", install
    if weasyprint.__version__.partition(".")[0] != str(WEASYPRINT):
        found = f"WeasyPrint is version {weasyprint.__version__}, not {WEASYPRINT}"
        return found, install
    return None


def pango_command() -> str:
    if (platform.system(), platform.machine()) == ("Darwin", "arm64"):
        return ON_APPLE_SILICON
    if platform.system() in PANGO_ELSEWHERE:
        return PANGO_ELSEWHERE[platform.system()]
    try:
        release = platform.freedesktop_os_release()
    except OSError:
        release = {}
    family = [release.get("ID", ""), *release.get("ID_LIKE", "").split()]
    known = (PANGO_ON_LINUX[name] for name in family if name in PANGO_ON_LINUX)
    return next(known, "the pango package of your system")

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


def can_print() -> bool:
    """Whether WeasyPrint finds Pango."""
    try:
        # Without Pango, WeasyPrint prints advice of its own before it raises.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint  # noqa: F401
    except OSError:
        return False
    return True


def weasyprint_fault() -> tuple[str, str] | None:
    """The cause and the fix, if WeasyPrint is of another version than the one that is needed."""
    import weasyprint

    if weasyprint.__version__.partition(".")[0] == str(WEASYPRINT):
        return None
    cause = f"PDFs need WeasyPrint {WEASYPRINT}, and {weasyprint.__version__} is installed"
    command = f'pip install "weasyprint>={WEASYPRINT},<{WEASYPRINT + 1}"'
    return cause, f"Install it with: {command}\nOr use --format html and print from a browser."


def pango_command() -> str:
    if platform.system() in PANGO_ELSEWHERE:
        return PANGO_ELSEWHERE[platform.system()]
    try:
        release = platform.freedesktop_os_release()
    except OSError:
        release = {}
    family = [release.get("ID", ""), *release.get("ID_LIKE", "").split()]
    known = (PANGO_ON_LINUX[name] for name in family if name in PANGO_ON_LINUX)
    return next(known, "the pango package of your system")

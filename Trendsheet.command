#!/bin/sh
# On macOS, double-click this file to open the desk. On Linux, run it.
# It only finds a Python: launcher/start.py does the rest.
here=$(CDPATH= cd -- "$(dirname -- "$0")" && pwd)

find_python() {
  for name in python3.14 python3.13 python3.12 python3.11 python3 \
    /Library/Frameworks/Python.framework/Versions/3.*/bin/python3 \
    /opt/homebrew/bin/python3 /usr/local/bin/python3; do
    python=$(command -v "$name") || continue
    # Apple's is too old, and running it offers to install Xcode's tools.
    [ "$(uname)" = Darwin ] && [ "$python" = /usr/bin/python3 ] && continue
    "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && return
  done
  return 1
}

if [ ! -f "$here/launcher/start.py" ]; then
  echo "This file needs the rest of its folder. Extract the whole download, and open it there."
  echo "Ce fichier a besoin de son dossier. Décompressez tout le téléchargement, et ouvrez-le là."
  echo "يحتاج هذا الملف إلى بقية مجلده. فكّ ضغط التنزيل كله، ثم افتحه من هناك."
  echo "این فایل به بقیهٔ پوشه‌اش نیاز دارد. همهٔ فایل فشرده را باز کنید و آن را از همان‌جا اجرا کنید."
elif find_python; then
  "$python" "$here/launcher/start.py" "$@" && exit
else
  echo "Trendsheet needs Python 3.11 or later. Install it, and open this file again:"
  echo "Trendsheet a besoin de Python 3.11 ou plus récent. Installez-le, puis rouvrez ce fichier :"
  echo "يحتاج البرنامج إلى Python 3.11 أو أحدث. ثبّته، ثم افتح هذا الملف مرة أخرى:"
  echo "این برنامه به Python 3.11 یا جدیدتر نیاز دارد. آن را نصب کنید و دوباره این فایل را باز کنید:"
  echo "https://www.python.org/downloads/"
fi

# Something went wrong, and the window must stay until that has been read.
if [ -t 0 ]; then
  printf '\nPress Return to close. '
  read -r _
fi
exit 1

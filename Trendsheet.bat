@echo off
rem On Windows, double-click this file to open the desk.
rem It only finds a Python: launcher\start.py does the rest.
rem It is all ASCII, because each computer reads it in a code page of its own.
setlocal DisableDelayedExpansion
title Trendsheet
set "HERE=%~dp0"
if not exist "%HERE%launcher\start.py" goto not_extracted

set "FOUND="
for %%P in (py.exe python.exe python3.exe) do (
  set "NAME=%%P"
  call :try
)
rem The installer leaves Python off the PATH unless it is asked.
for %%V in (314 313 312 311) do (
  set "NAME=%LOCALAPPDATA%\Programs\Python\Python%%V\python.exe"
  call :try
  set "NAME=%ProgramFiles%\Python%%V\python.exe"
  call :try
)
if not defined FOUND goto no_python

"%FOUND%" "%HERE%launcher\start.py" %*
if %errorlevel% equ 0 exit /b 0
goto stay_open

:try
if defined FOUND exit /b
rem The Microsoft Store's stand-in for Python fails this too. Some packages need 64 bits.
"%NAME%" -c "import sys; sys.exit(not (sys.version_info >= (3, 11) and sys.maxsize > 2**32))" <nul >nul 2>nul
if %errorlevel% equ 0 set "FOUND=%NAME%"
exit /b

:not_extracted
echo This file needs the rest of its folder. Right-click the ZIP file, choose "Extract All",
echo and double-click Trendsheet.bat in the new folder.
echo.
echo Faites un clic droit sur le fichier ZIP, choisissez "Extraire tout",
echo puis ouvrez Trendsheet.bat dans le nouveau dossier.
goto stay_open

:no_python
echo Trendsheet needs Python 3.11 or later, 64-bit. Install it, and double-click this file again.
echo Il faut Python 3.11 ou plus, en 64 bits. Installez-le, puis rouvrez ce fichier.
echo https://www.python.org/downloads/
rem This window cannot show Arabic or Persian, but a browser can.
if exist "%HERE%launcher\help.html" start "" "%HERE%launcher\help.html"

:stay_open
echo.
pause
exit /b 1

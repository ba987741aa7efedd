@echo off
rem Double-click this file, or drop a workbook or a folder on it.
rem Every path is absolute, since a start from a network folder leaves the Windows folder current.
setlocal
title cvcheck
if not exist "%~dp0python\python.exe" goto still_zipped
set "design=%~f1"
if not defined design if not exist "%~dp0designs" mkdir "%~dp0designs"
if not defined design set "design=%~dp0designs"
if "%design:~-1%"=="\" set "design=%design%."
"%~dp0python\python.exe" -I -m cvcheck open "%design%"
if errorlevel 130 exit /b
pause
exit /b 2

:still_zipped
echo First right-click the zip file, and choose Extract All / すべて展開
pause
exit /b 2

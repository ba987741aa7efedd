@echo off
rem cvcheck for a terminal. It takes the usual arguments.
"%~dp0python\python.exe" -I -m cvcheck %*
exit /b %ERRORLEVEL%

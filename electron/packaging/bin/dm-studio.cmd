@echo off
rem The command line of a package, run by the Node that Electron has inside it.
setlocal
set ELECTRON_RUN_AS_NODE=1
set ELECTRON_NO_ASAR=1
"%~dp0..\..\..\dm-studio-desktop.exe" "%~dp0..\dist\cli\dm-studio.cjs" %*
exit /b %errorlevel%

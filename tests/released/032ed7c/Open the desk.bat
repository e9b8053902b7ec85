@echo off
rem On Windows, double-click this file to open the desk for the project in this folder.
chcp 65001 >nul
if exist "%~dp0.venv\Scripts\python.exe" (
  "%~dp0.venv\Scripts\python.exe" -m site_gen desk "%~dp0."
) else (
  site-gen desk "%~dp0."
)
if errorlevel 1 pause

@echo off
rem Runs EFM. It reads JAVA_HOME, EFM_JAVA_OPTS (options for the JVM) and EFM_PLUGINS (more plugin directories,
rem between semicolons).
setlocal DisableDelayedExpansion

for %%D in ("%~dp0..") do set "EFM_HOME=%%~fD"

if defined JAVA_HOME goto home
set "EFM_JAVA=java.exe"
where /q java.exe || goto missing
goto run

:home
set EFM_JAVA=%JAVA_HOME:"=%\bin\java.exe
if not exist "%EFM_JAVA%" goto missing

:run
"%EFM_JAVA%" -XX:+UseSerialGC -XX:MaxRAMPercentage=60 -XX:-UsePerfData -Xlog:disable -Xlog:all=warning:stderr ^
    %EFM_JAVA_OPTS% "-Defm.plugins=%EFM_HOME%\plugins;%EFM_PLUGINS%;" ^
    -cp "%EFM_HOME%\lib\*;%EFM_HOME%\plugins\*" dev.efm.cli.Main %*
exit /b %ERRORLEVEL%

:missing
echo efm: cannot find "%EFM_JAVA%"; install Java 17 or later, or set JAVA_HOME 1>&2
exit /b 1

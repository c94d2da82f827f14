@echo off
rem Runs the ShapeFit command line on Windows, building it first if the jar is missing.
rem It has not been tried there. After a change to the source, delete cli\target\shapefit.jar.
setlocal
set "jar=%~dp0cli\target\shapefit.jar"
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
if exist "%jar%" goto run

echo shapefit: building cli\target\shapefit.jar 1>&2
call mvn -B -q -f "%~dp0pom.xml" -pl cli -am -Dmaven.test.skip=true package 1>&2
if errorlevel 1 exit /b 1

:run
"%java%" -XX:MaxRAMPercentage=75 %JAVA_OPTS% -jar "%jar%" %*
exit /b %errorlevel%

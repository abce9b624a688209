@node "%~dp0harness" %*

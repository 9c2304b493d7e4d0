c_tests += []

# Not a test: it draws contact sheets to be looked at.
executable('sheet', 'sheet.c', dependencies: app_dep)

"""One test for each check. Run with: python -m pytest test_solver.py"""

from spde_check.testing import checks

# To catch changes too, record a baseline with
# `spde-check verify solver.py --golden baseline --update`, and add golden="baseline" here.
test_solver = checks("solver.py", html=".spde-check/report.html")

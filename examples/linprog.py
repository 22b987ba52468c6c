"""Lets certify audit SciPy's linprog, with the method that the argument names:

certify audit --format json -- python3 examples/linprog.py highs
"""

import json
import sys

from scipy.optimize import linprog

result = linprog(**json.load(sys.stdin), method=sys.argv[1])
status = {0: "optimal", 2: "infeasible", 3: "unbounded"}.get(result.status)
if status is None:
    sys.exit(result.message)
answer = {"status": status}
if status == "optimal":
    answer["x"] = result.x.tolist()
json.dump(answer, sys.stdout)

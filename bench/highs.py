"""usage: highs.py MODEL.lp GAP SECONDS. Prints the cost and the bound that HiGHS reaches."""

import sys

import highspy

solver = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
solver.setOptionValue("output_flag", False)
solver.setOptionValue("mip_rel_gap", float(sys.argv[2]))
solver.setOptionValue("time_limit", float(sys.argv[3]))
solver.readModel(sys.argv[1])
solver.run()
print(solver.getInfo().objective_function_value, solver.getInfo().mip_dual_bound)

"""Prints the seconds that limitstates takes for the stiffness and charring of the lay-ups in a JSON file."""

import json
import sys
import time
from pathlib import Path

import numpy as np
from limitstates import LayerClt, LayerGroupClt, SectionCLT
from limitstates.design.csa.o86.c19 import MaterialCLTLayerCSA19, getCLTBurnDims

timber = MaterialCLTLayerCSA19({"E": 12000.0, "grade": "C24", "lamGrade": "C24"})
minutes = np.array([60.0])
layups = json.loads(Path(sys.argv[1]).read_text())

start = time.perf_counter()
for layup in layups:
    section = SectionCLT(LayerGroupClt([LayerClt(t, timber, n % 2 == 0) for n, t in enumerate(layup)]))
    section.getEIs()
    getCLTBurnDims(minutes, section)
print(time.perf_counter() - start)

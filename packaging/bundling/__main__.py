"""python -m bundling linux|windows BUNDLE: trim it, complete it, and check it. For Linux, prints its dependencies."""

import sys
from pathlib import Path

from bundling import licences, system_libraries
from bundling.trimming import trim

system, bundle = sys.argv[1], Path(sys.argv[2])
trim(bundle / "runtime")
if system == "linux":
    print(system_libraries.add_spares(bundle))
    problems = []
else:
    problems = [f"{name} is neither inside nor part of Windows" for name in system_libraries.lacking_on_windows(bundle)]
components = licences.reviewed()
problems += licences.problems(bundle / "runtime", components)
if problems:
    sys.exit("\n".join(problems))
licences.write_notices(bundle, components)

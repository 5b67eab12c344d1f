"""Questions that are asked of a programme now and then, and answered by a table and plots."""

from inspector_gui.fleet.studies.alarm import AlarmStudy
from inspector_gui.fleet.studies.back_test import BackTest
from inspector_gui.fleet.studies.base import Study
from inspector_gui.fleet.studies.convergence import ConvergenceStudy
from inspector_gui.fleet.studies.policies import PolicyStudy
from inspector_gui.fleet.studies.renewal import RenewalStudy
from inspector_gui.fleet.studies.what_if import WhatIf

STUDIES: dict[str, type[Study]] = {
    "what-if": WhatIf,
    "back-test": BackTest,
    "alarm": AlarmStudy,
    "policies": PolicyStudy,
    "renewal": RenewalStudy,
    "convergence": ConvergenceStudy,
}

"""Questions that are asked of a programme now and then, and answered by a table and plots."""

from inspector_gui.fleet.studies.base import Study

STUDIES: dict[str, type[Study]] = {}

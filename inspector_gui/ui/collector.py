"""Garbage collection on the GUI thread. Left to itself Python may collect on a worker, and destroy Qt objects there."""

import gc

from PySide6.QtCore import QObject, QTimer

_A_BULK_LOAD = 30_000  # New objects since the last look.
_LOOKS_BETWEEN_FULL_COLLECTIONS = 120


class Collector(QTimer):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, interval=500)
        gc.disable()
        self.timeout.connect(self._collect)
        self.start()

    def _collect(self) -> None:
        new, _, looks = gc.get_count()
        if new > _A_BULK_LOAD:
            gc.freeze()  # Records and schedules hold no cycles, and searching them would stall the window.
        elif new > gc.get_threshold()[0]:
            gc.collect(2 if looks >= _LOOKS_BETWEEN_FULL_COLLECTIONS else 1)

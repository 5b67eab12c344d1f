<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-fleet-inspector">
    <comment>Fleet file</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="fleet-inspector"/>
    <glob pattern="*.fleet"/>
  </mime-type>
</mime-info>

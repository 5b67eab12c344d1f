"""Fleet Inspector: inspection records in, due points out.

The public surface is the commands, tables, settings and JSON that the manual describes, with
`inspector_gui.cli.main`. Every other module is private and may change between releases.
"""

__version__ = "1.0.0"

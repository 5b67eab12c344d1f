"""The steps that turn Python and the installed wheels into a folder fit to ship. The build scripts run them."""

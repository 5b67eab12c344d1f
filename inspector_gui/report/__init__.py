"""Printed reports. Pages are laid out once, as shapes, then painted to a PDF, a printer or the screen."""

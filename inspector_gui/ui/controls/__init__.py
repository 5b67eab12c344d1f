"""The tables, grids, forms and plots that pages and dialogs are made of."""

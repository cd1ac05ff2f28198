"""A plan as a workbook, a table, GIS layers, a map or a report."""

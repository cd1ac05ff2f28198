"""Terminals, sites and quotes from the files that planners have.

A reader turns a file into sheets of text. `drafting` guesses what a sheet means and converts it,
and the draft that results can be shown, corrected with other `Choices`, or added to the project.
"""

SUFFIXES = (
    *(".csv", ".tsv", ".tab", ".txt"),
    *(".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"),
    *(".geojson", ".geojsonl", ".json"),
    *(".kml", ".kmz", ".gpx"),
    *(".gpkg", ".shp", ".dbf", ".mif"),
    *(".osm", ".pbf"),
    *(".zip", ".gz", ".bz2"),
)

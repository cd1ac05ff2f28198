"""Finding a table in a sheet, and what its headers and cells mean."""

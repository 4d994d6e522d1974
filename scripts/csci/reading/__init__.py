"""Read users' tables, however they were saved. `table.read_file` is the place to start."""

"""Safe writing of folders and tables, and the files that a new report folder starts with."""

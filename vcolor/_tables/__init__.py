"""From the rows of a table, in a file or a data frame, to its layout. `rules` decides."""

"""A rerun of Glass and Prügel-Bennett (2003), which writes one page of the docs."""

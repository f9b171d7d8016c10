"""Local searches, crossovers, constructions and bounds."""

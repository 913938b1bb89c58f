has(pike, fins).
has(pike, gills).

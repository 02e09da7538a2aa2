"""`throng-import`: from a DXF drawing or GeoJSON to a scenario."""

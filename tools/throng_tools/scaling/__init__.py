"""Strong and weak scaling by `throng bench`: the sweep, its plots, and a projection."""

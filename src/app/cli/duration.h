#pragma once

// Seconds from "90", "90s", "30m", "1.5h", "2d", or Slurm's "MM:SS", "H:MM:SS" and "D-HH:MM:SS".
// NAN for anything else.
double parse_duration(const char *text);

"""The float filter: a fast way to the exact engine's roof, for most footprints.

Far from any tie, the exact engine's jitter, rules for ties and weld have nothing to do, so a plain
sweep in floats finds the same roof. Near most ties, or if its roof fails a check, the filter
declines and the exact engine takes over. It exists twice, with the same arithmetic and like file
names: `single` for one footprint, and `batch` for thousands in lock step. Only `single` takes the
commonest tie of drawn plans, a wing that closes between two walls in line.
"""

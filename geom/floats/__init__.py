"""A filter before the exact engine: the same roofs in floats, for footprints that hold no tie.

Far from any tie the exact engine's jitter, referee and weld have nothing to do, and a plain sweep
in floats finds its roof. Near one this package steps aside. It does so in two forms that share
their arithmetic: `single` for one footprint, and `many` for thousands in lock step.
`orders` lets a styled roof have plain drafts built in lock step.

`single` also takes the commonest tie of drawn plans, a wing that closes between two walls in line.
"""

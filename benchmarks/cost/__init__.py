"""What gistmark costs in CPU, memory and time, as ratios within one run. `scripts/bench` runs it."""

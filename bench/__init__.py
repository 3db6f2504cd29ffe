"""Times gfelim and its peers on the same inputs: `python3 -m bench --help`."""

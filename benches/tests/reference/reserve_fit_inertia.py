"""Prints scikit-learn's inertia, with the settings of baseline.py, on the points it reads.

Usage: cargo run --release -p benchmarks --example measure points | python reserve_fit_inertia.py
"""

import sys

import numpy as np
from sklearn.cluster import KMeans

if __name__ == "__main__":
    print(KMeans(120, n_init=1, random_state=0).fit(np.loadtxt(sys.stdin)).inertia_)

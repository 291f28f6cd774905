"""Prints how far two population tables differ."""

import sys

import pandas as pd

KEYS = ["scenario", "area", "level", "year", "sex", "age"]

if __name__ == "__main__":
    first, second = (pd.read_csv(path).set_index(KEYS)["population"] for path in sys.argv[1:3])
    gaps = (first - second).abs()
    print(f"{len(gaps):,} rows, {gaps.isna().sum():,} unmatched, {(gaps > 0.001).sum():,} differ by over 0.001 people")
    print(f"all differences together are {gaps.sum() / first.sum():.1e} of all people")

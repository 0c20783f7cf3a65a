"""Writes ../fixtures/reference_tree.json: scikit-learn's regression tree on simulated data."""

import json
from pathlib import Path

import numpy as np
from sklearn.tree import DecisionTreeRegressor

if __name__ == "__main__":
    rng = np.random.default_rng(1)
    # Whole numbers survive scikit-learn's conversion to single precision.
    x, cases = rng.integers(0, 200, (300, 3)), rng.integers(0, 200, (60, 3))
    y = (np.sin(x[:, 0] / 30) + x[:, 1] / 100 + rng.normal(0, 0.3, 300)).round(4)
    tree = DecisionTreeRegressor(min_samples_leaf=8, max_depth=5, random_state=0).fit(
        x, y
    )
    reference = {
        "rows": x.tolist(),
        "outcomes": y.tolist(),
        "cases": cases.tolist(),
        "means": tree.predict(cases).tolist(),
    }
    target = Path(__file__).parent.parent / "fixtures" / "reference_tree.json"
    target.write_text(json.dumps(reference, separators=(",", ":")) + "\n")

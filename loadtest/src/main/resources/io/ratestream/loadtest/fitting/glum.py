"""Times glum on the French book, with a column for each point of five curves and one fixed ridge penalty."""

import sys
import time

try:
    import numpy as np
    import pandas as pd
    from glum import GeneralizedLinearRegressor
except ImportError:
    sys.exit(3)

book = pd.read_csv(f"{sys.argv[1]}/freMTPL2freq.csv.gz")
amounts = pd.read_csv(f"{sys.argv[1]}/freMTPL2sev.csv.gz")
claims = book.IDpol.map(amounts.IDpol.value_counts()).fillna(0)
columns = (
    book[["VehPower", "VehGas", "VehBrand", "Region"]]
    .assign(
        DrivAge=book.DrivAge.clip(18, 90),
        VehAge=book.VehAge.clip(0, 30),
        BonusMalus=book.BonusMalus.clip(50, 150),
        Density=(4 * np.log(book.Density)).round(),
    )
    .astype("category")
)
# The first fit is the warm-up.
for _ in range(2):
    started = time.process_time()
    model = GeneralizedLinearRegressor(family="poisson", alpha=1e-4, l1_ratio=0)
    model.fit(columns, claims / book.Exposure, sample_weight=book.Exposure)
    seconds = time.process_time() - started
print(f"fitting\t{seconds}\ncolumns\t{len(model.coef_)}")

"""The Python side of the speed table. Usage: python3 peers.py JOB FOLDER

Each job does its set-up and returns the function to be timed, and one that turns its result into the answer.
"""

import statistics
import sys
import time
from pathlib import Path

import numpy

FOLDER = Path(sys.argv[2])


def read(k: int) -> numpy.ndarray:
    return numpy.fromfile(FOLDER / f"input{k}", "<f8")


def unsorted():
    from sklearn.isotonic import IsotonicRegression

    x, y, w = read(0), read(1), read(2)
    return lambda: IsotonicRegression().fit(x, y, w), lambda model: model.predict(x)


def read_csv():
    import pandas

    path = "".join(chr(int(code)) for code in read(0))
    return lambda: pandas.read_csv(path), lambda table: table.sum().to_numpy()


job, answer = {"unsorted": unsorted, "read_csv": read_csv}[sys.argv[1]]()
result = answer(job())
times = []
for _ in range(3):
    start = time.perf_counter()
    job()
    times.append(time.perf_counter() - start)
numpy.concatenate([[statistics.median(times)], result]).astype("<f8").tofile(FOLDER / "result")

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


def joint():
    """Convex least squares with a constraint for each pair of rows, in the fitted values and then each row's slopes."""
    import cvxopt

    x, y = numpy.column_stack([read(0), read(1), read(2)]), read(3)
    n, d = x.shape
    i, j = numpy.nonzero(~numpy.eye(n, dtype=bool))
    ones = numpy.ones(len(i))
    values = numpy.concatenate([ones, -ones, *(x[j] - x[i]).T])
    columns = numpy.concatenate([i, j, *(n + i * d + c for c in range(d))])
    pairs = cvxopt.spmatrix(values, numpy.tile(numpy.arange(len(i)), d + 2), columns)
    squares = cvxopt.spmatrix(1.0, range(n), range(n), (n + n * d, n + n * d))
    linear = cvxopt.matrix(numpy.concatenate([-y, numpy.zeros(n * d)]))
    return (
        lambda: cvxopt.solvers.qp(squares, linear, pairs, cvxopt.matrix(0 * ones), options={"show_progress": False}),
        lambda solution: numpy.array(solution["x"]).ravel()[:n],
    )


job, answer = {"unsorted": unsorted, "read_csv": read_csv, "joint": joint}[sys.argv[1]]()
result = answer(job())
times = []
for _ in range(3):
    start = time.perf_counter()
    job()
    times.append(time.perf_counter() - start)
numpy.concatenate([[statistics.median(times)], result]).astype("<f8").tofile(FOLDER / "result")

"""Writes the files beside it other than Spark's, with pyarrow 24, pandas 3.0, fastparquet 2025.12 and Polars 1.44."""

import datetime as dt
import decimal
import uuid

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

# Fastparquet cannot write categories of the new type of string.
pd.set_option("future.infer_string", False)

LEVELS = ["low", "très bien", "unused", "high"]
GRADES = ["high", "low", None, "très bien"]


def write(name, columns, **options):
    pq.write_table(pa.table(columns), name + ".parquet", write_statistics=False, **options)


# Each encoding, over several pages and groups. Value i of a column is a formula of i that the test repeats.
i = np.arange(700)
gaps = (i % 7 == 0) | ((i >= 300) & (i < 450))
wide = (i.astype("u8") * np.uint64(0x9E3779B97F4A7C15)).view("i8") >> (i // 11)
values = {
    "long": pa.array(wide, mask=gaps),
    "int": pa.array((wide >> 32).astype("i4"), mask=gaps),
    "double": pa.array(i / 8, mask=gaps),
    "float": pa.array((i / 8).astype("f4"), mask=gaps),
    "decimal": pa.array([decimal.Decimal(int(k) - 350) / 4 for k in i], pa.decimal128(9, 2), mask=gaps),
    "text": pa.array([f"row {k // 3}é" for k in i], mask=gaps),
    "flag": pa.array(i % 5 < 2, mask=gaps),
}
pages = dict(row_group_size=600, data_page_size=1, write_batch_size=150, store_schema=False, write_page_checksum=True)
write("dictionary", values, dictionary_pagesize_limit=200, compression="lz4", **pages)
pages["use_dictionary"] = False
delta = dict.fromkeys(["long", "int"], "DELTA_BINARY_PACKED") | dict.fromkeys(["decimal", "text"], "DELTA_BYTE_ARRAY")
write("delta", values, column_encoding=delta | {"flag": "RLE"}, data_page_version="2.0", compression="zstd", **pages)
split = dict.fromkeys(["long", "int", "double", "float", "decimal"], "BYTE_STREAM_SPLIT")
write("split", values, column_encoding=split | {"text": "DELTA_LENGTH_BYTE_ARRAY"}, compression="gzip", **pages)
write("brotli", {"x": [1.0]}, compression="brotli")

write("types", {
    "half": pa.array(np.array([-2.5, 2.0**-24, 65504, np.nan], "f2")),
    "nothing": pa.nulls(4),
    "unsigned": pa.array([4_000_000_000, 0, 1, 2], pa.uint32()),
    "bytes": [b"abc"] * 4,
    "fixed": pa.array([b"ab"] * 4, pa.binary(2)),
    "id": pa.array([uuid.UUID(int=k).bytes for k in range(4)], pa.uuid()),
    "far": pa.array([2932897, -719529, 0, None], pa.date32()),
    "stamp": pa.array([253402300800, -1, 0, None], pa.timestamp("s", "Asia/Tokyo")),
    "s": pa.array([90, -1, 0, None], pa.duration("s")),
    "ns": pa.array([90, -1, 0, None], pa.duration("ns")),
    "outer": pa.array([{"ms": 1500}, {"ms": None}, None, {"ms": 0}], pa.struct([("ms", pa.duration("ms"))])),
})
write("unannotated", {
    "text": ["é".encode(), b"a\tb", None],
    "control": [b"a", b"b", b"\x01"],
    "latin": [b"a", b"b", b"\xe9"],
    "wrong": pa.array([b"a", b"b", b"\xe9"]).view(pa.string()),
    "int96": pa.array([dt.datetime(9999, 12, 31, 3), dt.datetime(1, 1, 1), dt.datetime(1969, 12, 31, 23, 59, 59, 5)]),
}, store_schema=False, use_deprecated_int96_timestamps=True, row_group_size=2)

frame = pd.DataFrame({
    "grade": pd.Categorical(GRADES, LEVELS, ordered=True),
    "unordered": pd.Categorical(GRADES, LEVELS),
    "wait": pd.to_timedelta([90, 100_000, None, -1.5], unit="s"),
    "month": pd.PeriodIndex(["2024-02", "1969-12", None, "1970-01"], freq="M"),
    "y": [4.0, 0.0, 9.0, 2.0],
}, index=[7, 3, 5, 1])
frame.to_parquet("pandas.parquet", row_group_size=2)
frame.to_parquet("no_dictionary.parquet", use_dictionary=False)
frame.drop(columns="month").to_parquet("fastparquet.parquet", engine="fastparquet", index=False)
frame[["y"]].set_index(pd.RangeIndex(2000, 2020, 5, name="year")).to_parquet("range.parquet")
pl.DataFrame({"grade": pl.Series(GRADES, dtype=pl.Enum(LEVELS))}).write_parquet("polars.parquet")
for name, levels in {"fewer": ["low", "high"], "reversed": ["high", "low"]}.items():
    write(name, {"grade": pa.array(pd.Categorical(["high", "low"], levels, ordered=True))})

# Each period, and beside it the time at which pandas says that it starts.
periods = {}
for freq in ["Y", "Y-MAR", "Q", "Q-JAN", "2M", "W", "W-WED", "B", "D", "h", "min", "s", "ms", "us", "ns"]:
    index = pd.PeriodIndex(["2024-02-29 13:14:15.123456789", "1969-12-26 23:59:59.5", "1970-01-05"], freq=freq)
    periods |= {freq: index, "start of " + freq: index.start_time}
pd.DataFrame(periods).to_parquet("periods.parquet", write_statistics=False)

"""Prints the types and the cells that pyarrow finds in a Parquet file, in the form of tests/support/parquet.js."""

import json
import sys

import pyarrow as pa
import pyarrow.parquet as pq


def cells_of(column):
    kind = column.type
    if pa.types.is_temporal(kind):
        column = column.cast(pa.int32() if pa.types.is_date(kind) else pa.int64())
    if pa.types.is_decimal(kind):
        return [None if cell is None else str(int(cell.scaleb(kind.scale))) for cell in column.to_pylist()]
    spell = json.dumps if pa.types.is_boolean(kind) or pa.types.is_floating(kind) else str
    return [None if cell is None else spell(cell) for cell in column.to_pylist()]


table = pq.read_table(sys.argv[1])
table.validate(full=True)
print(json.dumps([[field.name, str(field.type), cells_of(table[field.name])] for field in table.schema]))

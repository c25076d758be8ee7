import * as arrow from "apache-arrow";
import type { ColumnSpecs, Table } from "../bulk/table/api.js";
import { descriptionOf } from "../bulk/table/description.js";
import { recordsOf } from "./records.js";

/**
 * Turns a table or a batch into an Arrow table, with nulls for its missing cells. A table shares its memory where
 * Arrow stores a column as we do. A batch is copied, since its arrays are reused.
 * @throws A `TypeError` for anything that a reader did not give, such as a copy of a table. A `RangeError` for an infinite time.
 */
export function toArrow<Specs extends ColumnSpecs>(table: Table<Specs>): arrow.Table {
  const description = descriptionOf(table);
  if (!description)
    throw new TypeError("toArrow needs a table or a batch as byteconv/bulk gave it, and not a copy");
  const records = recordsOf(arrow, table as Table, description.isBatch);
  return new arrow.Table(records.schema, records);
}

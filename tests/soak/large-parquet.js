// Writes a Parquet file of over 4 GiB, and has DuckDB read it back.

import { closeSync, mkdtempSync, openSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readColumns } from "byteconv/bulk";
import { ParquetWriter } from "byteconv/parquet";
import { importInstalled } from "../runtimes/programs.js";
import { same } from "../support/calls.js";

const [ROWS, TEXT, COPIES] = [2 ** 15, 1024, 132];

export async function checkLargeParquet() {
  const textOf = (n) => `${n}`.padEnd(TEXT, "x");
  const lines = Array.from({ length: ROWS }, (_, n) => `${n},${textOf(n)}\n`);
  const table = await readColumns(Buffer.from(`n,text\n${lines.join("")}`), {
    columns: { n: "int32", text: "text" },
  });
  const folder = mkdtempSync(join(tmpdir(), "byteconv-"));
  try {
    const path = join(folder, "large.parquet");
    const [fd, writer] = [openSync(path, "w"), new ParquetWriter({ compression: "none" })];
    for (let copy = 0; copy < COPIES; copy++)
      for (const bytes of writer.write(table)) writeFileSync(fd, bytes);
    for (const bytes of writer.end()) writeFileSync(fd, bytes);
    closeSync(fd);
    const connection = await (await importInstalled("@duckdb/node-api")).DuckDBConnection.create();
    const result = await connection.runAndReadAll(
      `SELECT count(*), count(*) FILTER (text = rpad(n::VARCHAR, ${TEXT}, 'x')), sum(n) FROM '${path}'`,
    );
    const { size } = statSync(path);
    const rows = ROWS * COPIES;
    same([size > 2 ** 32, ...result.getRows()[0].map(Number)], [true, rows, rows, (rows * (ROWS - 1)) / 2]);
    console.log(`DuckDB read ${rows} rows from ${size} bytes. No failure.`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

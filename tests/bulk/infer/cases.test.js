// What the reader reads rightly with its options, it must also read with inferred ones.

import { inferOptions, readColumns } from "byteconv/bulk";
import { test } from "uvu";
import { same } from "../../support/calls.js";
import { casesIn } from "../../support/cases.js";

/** By their line in the file: inputs that do not show their own dialect or format. They survive once their options, but for the columns, are given. */
const NEEDS_OPTIONS = {
  tables: [5, 13, 27, 28, 29, 30, 39, 40, 51, 58, 59, 64, 66, 67, 77],
  faults: [5, 14, 21, 44, 66],
  "text-logs": [5],
};
/** Inputs that only their columns make readable: they choose the header among several lines, or leave out a bad field. */
const NEEDS_COLUMNS = {
  tables: [12, 18, 21, 22, 25, 50, 52, 56, 57, 62, 65, 68],
  faults: [3, 6, 16, 17, 35, 36, 37, 61, 62, 63, 64],
  "text-logs": [8],
};

/** Whether there are the right rows, with every text that the case expects, and no more warnings. */
async function survives({ input, rows, warns, orSays, options: { columns } }, given) {
  const bytes = Buffer.from(input);
  let warnings = 0;
  const onWarning = () => warnings++;
  try {
    const options = await inferOptions(bytes, given);
    const asText = Object.fromEntries(
      Object.entries(options.columns).map(([key, { from }]) => [key, { type: "text", from }]),
    );
    const { rows: count } = await readColumns(bytes, { ...options, warnUnread: true, onWarning });
    const table = await readColumns(bytes, { ...options, columns: asText, onWarning() {} });
    const texts = Object.values(columns).flatMap((spec, n) => ((spec.type ?? spec) === "text" ? [n] : []));
    const hasTexts = (row, n) =>
      texts.every((column) =>
        Object.values(table.columns).some((cells) => cells.get(n).includes(row[column] ?? "")),
      );
    return count === rows.length && rows.every(hasTexts) && (warnings === 0 || Boolean(warns || orSays));
  } catch (error) {
    if (error.name !== "ColumnError") throw error;
    return false;
  }
}

for (const name of ["tables", "faults", "text-logs"]) {
  test(`the inputs of ${name} survive inference, but for the ambiguous ones`, async () => {
    const [needsOptions, needsColumns] = [[], []];
    for (const [n, one] of casesIn(name).entries()) {
      if (!one.rows || (await survives(one, {}))) continue;
      const { columns, onProblem, answer = onProblem, ...given } = one.options;
      const list = (await survives(one, { ...given, onProblem: () => answer })) ? needsOptions : needsColumns;
      list.push(n + 1);
    }
    same([needsOptions, needsColumns], [NEEDS_OPTIONS[name], NEEDS_COLUMNS[name]]);
  });
}

test.run();

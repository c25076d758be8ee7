// What the encoders of every kind of output have in common.

import type { Table } from "../../bulk/index.js";
import type { Notes } from "./notes.js";

/** What it yields is the caller's to keep. It may be called again for another try. */
export type Encoder = (batches: AsyncIterable<Table>, notes: Notes) => AsyncIterable<Uint8Array>;

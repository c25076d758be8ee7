// A copy of the bulk module whose kernel says how much of the work it does.

const { Instance } = WebAssembly;
const counts = { calls: 0, split: 0, cells: 0, left: 0 };

function countingInstance(module) {
  const exports = { ...new Instance(module).exports };
  for (const [name, run] of Object.entries(exports)) {
    const isTokenizer = name.startsWith("split");
    if (!isTokenizer && !/^(convert|findCodes|copyTexts)/.test(name)) continue;
    exports[name] = (...args) => {
      const result = run(...args);
      if (isTokenizer) {
        counts.calls++;
        // A message is split after its line, so it counts in that one's place.
        counts.split += name === "splitCells" ? result - args[2] : result;
      } else {
        counts.cells += args[/Ints|Floats|Bools/.test(name) ? 2 : 1];
        counts.left += result;
      }
      return result;
    };
  }
  return { exports };
}
WebAssembly.Instance = countingInstance;
export const counted = await import(`${import.meta.resolve("byteconv/bulk")}?counted`);
counted.activePath();
WebAssembly.Instance = Instance;

/** Reads an input, and gives the table with the rows that the kernel split and the cells that it converted. */
export async function kernelWork(input, options) {
  Object.assign(counts, { calls: 0, split: 0, cells: 0, left: 0 });
  const table = await counted.readColumns(typeof input === "string" ? Buffer.from(input) : input, options);
  return { table, calls: counts.calls, split: counts.split, converted: counts.cells - counts.left };
}

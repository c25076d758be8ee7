// Shortens the names inside a module's functions. Its top-level names stay, since stack traces and profiles show them.

import remapping from "@jridgewell/remapping";
import { parse } from "acorn";
import { transform } from "esbuild";

/** Takes and returns a module's code with its decoded map. */
export async function shortenLocals({ code, map }) {
  // esbuild leaves top-level names alone only in a script, so all that marks a module is hidden from it, in place.
  const links = parse(code, { ecmaVersion: "latest", sourceType: "module" }).body.filter(({ type }) =>
    /^(Import|ExportNamed)Declaration$/.test(type),
  );
  let script = code.replaceAll("import.meta", "import_meta");
  for (const { start, end } of links)
    script = script.slice(0, start) + code.slice(start, end).replace(/./g, " ") + script.slice(end);

  const textOf = (kind) =>
    links
      .flatMap(({ type, start, end }) => (type.startsWith(kind) ? [code.slice(start, end)] : []))
      .join("\n");
  const short = await transform(script, {
    minifyIdentifiers: true,
    sourcemap: "external",
    banner: textOf("Import"),
    footer: textOf("Export"),
  });
  return {
    code: short.code.replaceAll("import_meta", "import.meta"),
    map: remapping([short.map, map], () => null, { decodedMappings: true }),
  };
}

import { buildSync } from "esbuild";
import { root } from "./environment.js";

/** The minified bundle of a program that uses only these exports. */
export function bundleOf(names, entry = "byteconv", external = []) {
  const stdin = { contents: `export ${names} from "${entry}";`, resolveDir: root };
  return buildSync({ stdin, bundle: true, external, minify: true, format: "esm", write: false })
    .outputFiles[0].text;
}

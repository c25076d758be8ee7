// Turns a bundled module into CommonJS by rewriting only its imports and exports, so that one source map serves both.

import { parse } from "acorn";
import MagicString from "magic-string";

/** The one use of `import.meta.url` is to find the worker's module, which is in the folder above. */
const MODULE_URL = 'require("node:url").pathToFileURL(__dirname).href';

function requireOf({ specifiers, source }) {
  const names =
    specifiers[0].type === "ImportNamespaceSpecifier"
      ? specifiers[0].local.name
      : `{${specifiers.map(({ imported, local }) => `${imported.name}:${local.name}`)}}`;
  return `const ${names}=require(${source.raw});`;
}

function exportsOf({ specifiers }) {
  const names = specifiers.map(({ exported, local }) => `exports.${exported.name}=${local.name};`);
  return `Object.defineProperty(exports,"__esModule",{value:true});${names.join("")}`;
}

export function toCommonJs(code) {
  const edited = new MagicString(code);
  for (const node of parse(code, { ecmaVersion: "latest", sourceType: "module" }).body) {
    const rewrite = { ImportDeclaration: requireOf, ExportNamedDeclaration: exportsOf }[node.type];
    const lineEnds = code.slice(node.start, node.end).replace(/[^\n]/g, "");
    if (rewrite) edited.update(node.start, node.end, rewrite(node) + lineEnds);
  }
  return `"use strict";${edited.toString().replaceAll("import.meta.url", MODULE_URL)}`;
}

// Drops a module's comments and spare spaces, and makes its source map. It keeps the lines and the
// annotations for bundlers, which esbuild's own minifier would drop.

import { parse } from "acorn";
import { SourceMap } from "magic-string";

const PURE = "@__PURE__";
/** The last character of one token and the first of the next, where they would join. */
const JOINING = /^([\w$][\w$#]|\d\.|\+\+|--|\/[\w/*]|<!)$/;

function tokensOf(code) {
  const tokens = [];
  parse(code, { ecmaVersion: "latest", sourceType: "module", locations: true, onToken: tokens });
  return tokens.map(({ start, end, loc }) => ({ start, end, loc, text: code.slice(start, end) }));
}

/**
 * The map has a place for each token that starts a line, here or in its source. That is a fifth of the size of one for every token.
 * @param map The decoded map of `code`, if it has one.
 */
export function compact(code, map) {
  const tokens = tokensOf(code);
  const lines = [code.startsWith("#!") ? code.slice(0, code.indexOf("\n")) : ""];
  const mappings = [[]];
  const add = (text) => {
    const [first, ...more] = text.split("\n");
    lines[lines.length - 1] += first;
    for (const line of more) {
      lines.push(line);
      mappings.push([]);
    }
  };
  let last = { end: lines[0].length, text: lines[0] };
  for (const { start, end, loc, text } of tokens) {
    const gap = code.slice(last.end, start);
    if (gap.includes("\n")) add("\n");
    if (gap.includes(PURE)) add(`/*${PURE}*/`);
    else if (/^[^\n]+$/.test(gap) && JOINING.test(last.text.slice(-1) + text[0])) add(" ");
    const place = map?.mappings[loc.start.line - 1]?.find(([column]) => column === loc.start.column);
    const [, source, line] = mappings.at(-1).at(-1) ?? [];
    if (place?.length > 1 && (place[1] !== source || place[2] !== line))
      mappings.at(-1).push([lines.at(-1).length, ...place.slice(1, 4)]);
    add(text);
    last = { end, text };
  }
  const small = lines.join("\n");
  const changed = tokensOf(small).find(({ text }, n) => text !== tokens[n].text);
  if (changed) throw new Error(`Dropping spaces made a new token, ${changed.text}`);
  return { code: small, mappings: new SourceMap({ mappings }).mappings };
}

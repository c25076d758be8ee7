// Expands the calls of each function whose comment says `@inline`. An engine inlines only within a budget, and
// only the calls that were frequent when it compiled, so the speed of a hot path would depend on what ran first.

import { readdirSync, readFileSync } from "node:fs";
import { parse } from "acorn";
import MagicString from "magic-string";

const source = new URL("../src/", import.meta.url);
const marked = new Set(
  readdirSync(source, { recursive: true })
    .filter((path) => path.endsWith(".ts"))
    .flatMap((path) => [
      ...readFileSync(new URL(path, source), "utf8").matchAll(/@inline\s*\*\/\s*(?:export )?function (\w+)/g),
    ])
    .map(([, name]) => name),
);

/** The nodes directly below this one, in order, without the names of properties. */
function childrenOf(node) {
  return Object.entries(node)
    .filter(([key]) => node.computed || (key !== "property" && key !== "key"))
    .flatMap(([, value]) => value)
    .filter((child) => typeof child?.type === "string")
    .sort((a, b) => a.start - b.start);
}

/** The module's tree, and its text with the edits. */
export function inlineCalls(code) {
  const program = parse(code, { ecmaVersion: "latest", sourceType: "module" });
  const helpers = new Map(
    program.body
      .filter((node) => node.type === "FunctionDeclaration" && marked.has(node.id.name))
      .map((node) => [node.id.name, node]),
  );
  const helperOf = (node) => node.type === "CallExpression" && helpers.get(node.callee.name);

  /** The text of an expression, with its calls expanded and `names` replaced. */
  function textOf(node, names, temporaries) {
    if (node.type === "Identifier") return names.get(node.name) ?? node.name;
    if (helperOf(node)) return expand(node, names, temporaries);
    let [text, at] = ["", node.start];
    for (const child of childrenOf(node)) {
      text += code.slice(at, child.start) + textOf(child, names, temporaries);
      at = child.end;
    }
    return text + code.slice(at, node.end);
  }

  /** A call as a comma expression. The body may hold constants, expressions and a last `return`. */
  function expand(call, outerNames, temporaries) {
    const { id, params, body } = helperOf(call);
    const names = new Map();
    const steps = [];
    // Each call uses the same variables again, so that its text repeats and compresses well.
    const { used } = temporaries;
    const bind = (name, node, scope) => {
      const text = textOf(node, scope, temporaries);
      if (/^[\w$]+$/.test(text)) return names.set(name, text);
      const temporary = `$${temporaries.used++}`;
      temporaries.all.add(temporary);
      steps.push(`${temporary} = ${text}`);
      return names.set(name, temporary);
    };
    for (const [i, { name }] of params.entries()) bind(name, call.arguments[i], outerNames);
    for (const statement of body.body) {
      const expression = statement.expression ?? statement.argument;
      if (statement.kind === "const")
        for (const { id, init } of statement.declarations) bind(id.name, init, names);
      else if (expression) steps.push(textOf(expression, names, temporaries));
      else throw new Error(`${id.name} cannot be inlined, because of its ${statement.type}`);
    }
    temporaries.used = used;
    return `(${steps.join(", ")})`;
  }

  const edited = new MagicString(code);
  function visit(node, temporaries) {
    if (temporaries && helperOf(node)) {
      edited.update(node.start, node.end, expand(node, new Map(), temporaries));
    } else if (node.type.includes("Function") && node.body.type === "BlockStatement") {
      const own = { used: 0, all: new Set() };
      visit(node.body, own);
      if (own.all.size > 0) edited.appendLeft(node.body.start + 1, ` var ${[...own.all].join(", ")};`);
    } else {
      for (const child of childrenOf(node)) visit(child, temporaries);
    }
  }
  visit(program);
  return { program, edited };
}

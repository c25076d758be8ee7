// Expands the calls of each function whose comment ends in `@inline`. An engine inlines only within a budget, and
// only the calls that were frequent when it compiled, so the speed of a hot path would depend on what ran first.
//
// A call becomes a comma expression. An argument that is one word replaces its parameter, and any other goes into
// a temporary of the calling function. That is right only for some shapes, so every other one fails the build.

import { parse } from "acorn";
import MagicString from "magic-string";
import { analyse, assignedBy, childrenOf, isFunction, nodesIn } from "./scopes.js";

/** All that a helper's expressions, and a call's arguments, may be made of. An argument may also use `this`. */
const ALLOWED = new Set([
  "ArrayExpression",
  "AssignmentExpression",
  "BinaryExpression",
  "CallExpression",
  "ChainExpression",
  "ConditionalExpression",
  "Identifier",
  "Literal",
  "LogicalExpression",
  "MemberExpression",
  "NewExpression",
  "ObjectExpression",
  "Property",
  "SequenceExpression",
  "TemplateElement",
  "TemplateLiteral",
  "UnaryExpression",
  "UpdateExpression",
]);
const CONSTANT_GLOBALS = new Set(["undefined", "NaN", "Infinity"]);
const WORD = /^[\w$]+$/;
const TEMPORARY = /^\$\d+$/;

function refuse(name, reason) {
  throw new Error(`${name} cannot be inlined: ${reason}`);
}

/** The `{ name, path }` of each helper that a source file marks. */
export function findMarked(path, text) {
  return [...text.matchAll(/@inline\b(?:\s*\*\/\s*(?:export )?function ([\w$]+))?/g)].map((match) => {
    if (match[1]) return { name: match[1], path };
    const line = text.slice(0, match.index).split("\n").length;
    const code = text.slice(match.index).match(/(?:\*\/|\n(?!\s*\*))\s*(.*)/)?.[1];
    return refuse(`\`${code}\` at ${path}:${line}`, "@inline must end the block comment of a plain function");
  });
}

/** Refuses a marked helper that none of the bundles held. */
export function checkAllFound(marked, found) {
  for (const mark of marked) {
    if (!found.includes(mark)) refuse(mark.name, `no bundle has it as a top-level function of ${mark.path}`);
  }
}

/** The declaration of each marked helper in a bundle, where a comment with its path starts each file's code. */
function findHelpers(program, comments, marked) {
  const headings = comments.filter(({ type, value }) => type === "Line" && /^ \S+\.ts$/.test(value));
  const pathOf = (node) => headings.findLast(({ end }) => end < node.start)?.value.trim();
  const functions = program.body.filter(isFunction);
  return marked.flatMap((mark) => {
    const named = functions.filter(
      (node) => node.id.name.startsWith(mark.name) && pathOf(node) === mark.path,
    );
    const node = named.find(({ id }) => id.name === mark.name);
    if (node) return [{ mark, node }];
    const renamed = named.find(({ id }) => /^\d+$/.test(id.name.slice(mark.name.length)));
    return renamed
      ? refuse(mark.name, `its name is taken, so the bundler renamed it ${renamed.id.name}`)
      : [];
  });
}

/** Checks one node of an expression. `place` names that expression in the message. */
function checkAllowed(name, node, place) {
  if (!ALLOWED.has(node.type)) refuse(name, `${node.type} is not allowed in ${place}`);
  if (node.name === "arguments" || node.name === "eval") refuse(name, `${place} uses ${node.name}`);
  if (node.shorthand) refuse(name, `${place} has a shorthand property`);
}

/** A helper has plain parameters, and then constants, expressions and perhaps a last `return`. */
function checkHelper({ id: { name }, async, generator, params, body }, { resolve }) {
  if (async || generator) refuse(name, "it is async or a generator");
  if (resolve(name, body).scope.type !== "Program") refuse(name, "it has a local of its own name");
  if (resolve(name, body).writes.length > 0) refuse(name, "it is assigned another value");
  if (body.body.length === 0) refuse(name, "it is empty");
  if (params.some(({ type }) => type !== "Identifier"))
    refuse(name, "a parameter has a default, is a rest or is destructured");
  const declared = new Set();
  function checkExpression(expression) {
    for (const node of nodesIn(expression)) {
      checkAllowed(name, node, "its body");
      for (const target of assignedBy(node)) refuse(name, `it assigns to ${target.name}`);
      if (node.type === "Identifier" && resolve(node.name, node)?.scope === body && !declared.has(node.name))
        refuse(name, `it uses ${node.name} before its declaration`);
    }
  }
  for (const statement of body.body) {
    if (statement.kind === "const") {
      for (const { id, init } of statement.declarations) {
        if (id.type !== "Identifier") refuse(name, "a constant is destructured");
        checkExpression(init);
        declared.add(id.name);
      }
    } else if (statement.type === "ExpressionStatement") {
      checkExpression(statement.expression);
    } else if (statement.type === "ReturnStatement") {
      if (statement !== body.body.at(-1) || !statement.argument)
        refuse(name, "a return must be last, and have a value");
      checkExpression(statement.argument);
    } else {
      refuse(name, `${statement.kind ?? statement.type} is not allowed in its body`);
    }
  }
}

function checkCall(call, { id: { name }, params, body }, { parentOf, resolve }) {
  const parent = parentOf(call);
  if (resolve(name, call).scope.type !== "Program") refuse(name, "a caller's local has the same name");
  if (call.optional) refuse(name, "a call is optional");
  for (const node of call.arguments.flatMap(nodesIn)) {
    if (node.type !== "ThisExpression") checkAllowed(name, node, "an argument");
  }
  if (call.arguments.length !== params.length)
    refuse(name, `it takes ${params.length} arguments, and a call passes ${call.arguments.length}`);
  if (body.body.at(-1).type !== "ReturnStatement" && parent.type !== "ExpressionStatement")
    refuse(name, "it has no result, and a call is not a statement of its own");
  // A result such as `(a.b)` would still be a reference to the property.
  if (parent.callee === call || parent.tag === call || parent.operator === "delete")
    refuse(name, "its result is called or deleted");
}

/**
 * Whether a variable keeps its value from this use to the end of `call`. A variable of the calling function does
 * if only that function assigns it, and not in the rest of the call. Any other must never be assigned.
 */
function isSteady(use, call, { ownerOf, resolve }) {
  const variable = resolve(use.name, use);
  if (!variable) return CONSTANT_GLOBALS.has(use.name);
  const owner = ownerOf(use);
  return variable.writes.every(
    (write) =>
      ownerOf(variable.scope) === owner &&
      ownerOf(write) === owner &&
      (write.start < use.start || write.start >= call.end),
  );
}

/** The bundle's tree, its text with the edits, and which of the `marked` helpers it has. */
export function inlineCalls(code, marked) {
  const comments = [];
  const program = parse(code, { ecmaVersion: "latest", sourceType: "module", onComment: comments });
  const scopes = analyse(program);
  const { nodes, parentOf, ownerOf, resolve } = scopes;
  const found = findHelpers(program, comments, marked);
  const helpers = new Map(found.map(({ node }) => [node.id.name, node]));
  const helperOf = (node) => node.type === "CallExpression" && helpers.get(node.callee.name);
  const reserved = nodes.find(({ name }) => TEMPORARY.test(name));
  for (const helper of helpers.values()) checkHelper(helper, scopes);

  /**
   * The text of an expression, with its calls expanded.
   * @param frame The outermost call as `site`, its function's `temporaries`, the `stack` of helpers whose bodies
   * are being expanded, and the text for the `names` of the last one.
   */
  function textOf(node, frame) {
    if (node.type === "Identifier") return nameOf(node, frame);
    if (helperOf(node)) return expand(node, frame);
    let [text, at] = ["", node.start];
    for (const child of childrenOf(node)) {
      text += code.slice(at, child.start) + textOf(child, frame);
      at = child.end;
    }
    return text + code.slice(at, node.end);
  }

  function nameOf(node, { site, stack, names }) {
    const text = names.get(node.name);
    const parent = parentOf(node);
    if (text === undefined && resolve(node.name, node) !== resolve(node.name, site))
      refuse(stack.at(-1), `a caller's local hides the ${node.name} that it uses`);
    if (/^\d/.test(text) && parent.object === node && !parent.computed)
      refuse(stack.at(-1), `the number ${text} would stand before a dot`);
    return text ?? node.name;
  }

  /** A call as a comma expression. */
  function expand(call, outer) {
    const helper = helperOf(call);
    const { name } = helper.id;
    checkCall(call, helper, scopes);
    if (outer.stack.includes(name)) refuse(name, "it is recursive");
    if (reserved) refuse(name, `the name ${reserved.name} is kept for temporaries`);
    const inner = { ...outer, stack: [...outer.stack, name], names: new Map() };
    const steps = [];
    // Each call uses the same variables again, so that its text repeats and compresses well.
    const { temporaries } = outer;
    const { used } = temporaries;
    const bind = (local, node, frame) => {
      if (node.type === "SequenceExpression") refuse(name, `the value of ${local} is a comma expression`);
      if (node.type === "Identifier" && !isSteady(node, call, scopes))
        refuse(name, `${node.name} may change before it is read as ${local}`);
      const text = textOf(node, frame);
      if (WORD.test(text)) return inner.names.set(local, text);
      const temporary = `$${temporaries.used++}`;
      temporaries.all.add(temporary);
      steps.push(`${temporary} = ${text}`);
      return inner.names.set(local, temporary);
    };
    for (const [i, param] of helper.params.entries()) bind(param.name, call.arguments[i], outer);
    for (const statement of helper.body.body) {
      if (statement.declarations)
        for (const { id, init } of statement.declarations) bind(id.name, init, inner);
      else steps.push(textOf(statement.expression ?? statement.argument, inner));
    }
    temporaries.used = used;
    if (steps.length === 0) refuse(name, "it does nothing");
    return `(${steps.join(", ")})`;
  }

  const edited = new MagicString(code);
  function visit(node, temporaries) {
    // A call at the top level runs once, so it stays a call.
    if (helperOf(node) && ownerOf(node) !== program) {
      const { body } = ownerOf(node);
      if (body?.type !== "BlockStatement" || node.start < body.start)
        refuse(node.callee.name, "a call is not in a function's braces, where temporaries can be declared");
      edited.update(
        node.start,
        node.end,
        expand(node, { site: node, temporaries, stack: [], names: new Map() }),
      );
    } else {
      const own = isFunction(node) ? { used: 0, all: new Set() } : undefined;
      for (const child of childrenOf(node)) visit(child, own ?? temporaries);
      if (own?.all.size > 0) edited.appendLeft(node.body.start + 1, ` var ${[...own.all].join(", ")};`);
    }
  }
  visit(program);
  return { program, edited, found: found.map(({ mark }) => mark) };
}

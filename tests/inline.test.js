import { buildSync } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { checkAllFound, findMarked, inlineCalls } from "../scripts/inline.js";

const PATH = "src/helpers.ts";
const MARKED = ["f", "g"].map((name) => ({ name, path: PATH }));
const ADD = "function f(a, b) { return a * 10 + b; }";
const FIRST = "function f(a) { return a; }";
const STORE = "function f(a, b) { a[0] = b; }";

/** A module with these helpers, and a function `run(i, o)` with this body. */
const moduleOf = (helpers, body) => `// ${PATH}\n${helpers}\nfunction run(i, o) { ${body} }`;
const expand = (code) => inlineCalls(code, MARKED).edited.toString();

function resultsOf(code) {
  const run = new Function(`"use strict";\n${code}\nreturn run;`)();
  return [-3, 0, 1, 7].map((i) => {
    const o = [1, 2, 3];
    return [run.call({ n: 5 }, i, o), o];
  });
}

const ACCEPTED = {
  "variables and literals": [ADD, "return f(i, 2) + f(true, undefined === i) + f(-1, 0.5);"],
  "arguments in order, once each": ["function f(a, b) { return b + b + a; }", "return f(o.pop(), o.pop());"],
  "an unused argument": ["function f(a) { return 1; }", "return f(o.pop());"],
  "a change in an earlier argument": [ADD, "return f(++i, i);"],
  "a change around the call": [ADD, "for (let n = 0; n < 3; n++) i = f(i, n); return i;"],
  "a change to another variable of that name": [ADD, "o.map((i) => i++); return f(i, i);"],
  "swapped names": [ADD, "const a = i, b = 4; return f(b, a);"],
  constants: ["function f(a) { const b = a + 1, c = b; return b * c; }", "const b = i; return f(b * 2);"],
  "calls in arguments": [ADD, "return f(f(i + 1, i + 2), f(i + 3, i + 4)) - f(i - 1, i - 2);"],
  "a helper in a helper": [`${ADD} function g(a) { return f(a + 1, a) + a; }`, "return g(g(i + 1));"],
  "a statement with no result": [STORE, "if (i) f(o, i + 1); else f(o, 9);"],
  "a property that the body changes": ["function f(a, b) { a[0]++; return b; }", "return f(o, o[0]);"],
  "properties named as parameters": ["function f(a) { return { a: a, [a]: 1 }.a; }", "return f(i + 1);"],
  "a comma expression as the result": ["function f(a) { return a.pop(), a[0]; }", "return [f(o)];"],
  "this as an argument": ["function f(a) { return a?.n; }", "return f(this);"],
  "an outer constant": ["const k = 3; function f(a) { return a * k; }", "{ let k; } return f(i) + f(k);"],
  "an arrow with braces": [ADD, "return o.map((x) => { return f(x + 1, i); });"],
  "a recursive caller": [ADD, "return i > 0 ? f(i + 1, run.call(this, i - 1, o)) : 0;"],
};

for (const [shape, [helpers, body]] of Object.entries(ACCEPTED)) {
  test(`the expansion computes the same with ${shape}`, () => {
    const code = moduleOf(helpers, body);
    const expanded = expand(code);
    assert.not.match(expanded.slice(expanded.indexOf("function run")), /\b[fg]\(/);
    assert.equal(resultsOf(expanded), resultsOf(code));
  });
}

test("a call at the top level, and a helper passed as a value, stay as they are", () => {
  const code = moduleOf(`${ADD} const k = f(1 + 1, 2);`, "return o.map(f);");
  assert.is(expand(code), code);
});

/** The reason, the helpers, and the caller's body if the fault needs one. */
const REFUSED = [
  ["i may change", ADD, "return f(i, ++i);"],
  ["i may change", ADD, "return f(i, f(1, i = 2));"],
  ["i may change", ADD, "const next = () => ++i; return f(i, next());"],
  ["i may change", ADD, "const next = () => { [{ x: i = 1 }] = o; }; return f(i, next());"],
  ["i may change", ADD, "const next = () => { for (i of o); }; return f(i, next());"],
  ["i may change", ADD, "const next = () => { i++; return f(i, next()); };"],
  ["k may change", "let k; function next() { k++; } function f(a) { next(); return a; }", "return f(k);"],
  ["k may change", "let k; function next() { k++; } function f() { const a = k; next(); return a; }", "f();"],
  ["someGlobal may change", FIRST, "return f(someGlobal);"],
  ["assigns to a", "function f(a) { a += 1; return a; }"],
  ["assigns to a", "function f(a) { return a++; }"],
  ["assigns to k", "let k; function f(a) { k = 1; return a; }"],
  ["a parameter has a default", "function f(a = 1) { return a; }"],
  ["is a rest", "function f(...a) { return a; }"],
  ["is destructured", "function f({ a }) { return a; }"],
  ["a constant is destructured", "function f(a) { const [b] = a; return b; }"],
  ["ArrayPattern", "function f(a) { [a.x] = a; }"],
  ["b before its declaration", "function f() { const a = b, b = 1; return a; }"],
  ["a local of its own name", "function f(f) { return f; }"],
  ["ThrowStatement", "function f(a) { throw a; }"],
  ["IfStatement", "function f(a) { if (a) return 1; return 2; }"],
  ["let is not allowed", "function f(a) { let b = a; return b; }"],
  ["a return must be last", "function f(a) { return a; a.pop(); }"],
  ["have a value", "function f(a) { a.pop(); return; }"],
  ["it is empty", "function f() {}"],
  ["it does nothing", "function f(a) { const b = a; }", "f(i);"],
  ["shorthand", "function f(a) { return { a }; }"],
  ["ThisExpression", "function f() { return this; }"],
  ["MetaProperty", "function f() { return new.target; }"],
  ["uses arguments", "function f() { return arguments[0]; }"],
  ["uses eval", "function f(a) { return eval('a'); }"],
  ["ArrowFunctionExpression", "function f(a) { return () => a; }"],
  ["FunctionDeclaration", "function f(a) { function h() {} return a; }"],
  ["ClassExpression", "function f(a) { return class {}; }"],
  ["async", "async function f(a) { return a; }"],
  ["generator", "function* f(a) { return a; }"],
  ["recursive", "function f(a) { return a && f(a - 1); }"],
  ["recursive", "function g(a) { return f(a); } function f(a) { return g(a); }"],
  ["assigned another value", FIRST, "f = o;"],
  ["comma expression", FIRST, "return f((o.pop(), i));"],
  ["comma expression", "function f(a) { const b = (a.pop(), 1); return b; }", "return f(o);"],
  ["no result", STORE, "return f(o, i);"],
  ["no result", `${STORE} function g(a) { return f(a, 1); }`],
  ["SpreadElement", ADD, "return f(...o);"],
  ["passes 1", ADD, "return f(i);"],
  ["passes 3", ADD, "return f(i, i, o.pop());"],
  ["ArrowFunctionExpression is not allowed in an argument", FIRST, "return f(() => i);"],
  ["AwaitExpression", ADD, "return async () => { return f(i, await o); };"],
  ["optional", FIRST, "return f?.(i);"],
  ["called or deleted", "function f(a) { return a.pop; }", "return f(o)();"],
  ["called or deleted", "function f(a) { return a.pop; }", "return f(o)``;"],
  ["called or deleted", "function f(a) { return a[0]; }", "delete f(o);"],
  ["hides the Math", "function f(a) { return Math.abs(a); }", "const Math = o; return f(i);"],
  ["hides the i", "const i = 1; function f() { return i; } function g() { return f(); }", "return g();"],
  ["hides the k", "const k = 1; function f() { return k; }", "try {} catch (k) { return f(); }"],
  ["hides the k", "const k = 1; function f() { return k; }", "f(); { var k; }"],
  ["the same name", FIRST, "const f = Math.abs; return f(i);"],
  ["the same name", `${FIRST} function g(f) { return f(1); }`],
  ["kept for temporaries", FIRST, "const $0 = 1; return f(i + 1) + $0;"],
  ["braces", FIRST, "return o.map((x) => f(x + 1));"],
  ["braces", FIRST, "return function (x = f(i + 1)) {};"],
  ["braces", FIRST, "return class { x = f(i + 1); };"],
  ["braces", FIRST, "return class { static { f(i + 1); } };"],
  ["before a dot", "function f(a) { return a.toFixed(); }", "return f(5);"],
  ["before a dot", "function f(a) { return a.toFixed(); } function g(a) { return f(a); }", "return g(5);"],
];

for (const [reason, helpers, body = ""] of REFUSED) {
  test(`it refuses ${helpers} ${body}`, () => {
    assert.throws(() => expand(moduleOf(helpers, body)), new RegExp(`^f cannot be inlined: .*${reason}`));
  });
}

test("a marker ends the block comment of a plain function", () => {
  const text = "/** One. @inline */\nexport function f() {}\n/**\n * @inline\n */\nfunction g() {}";
  assert.equal(findMarked(PATH, text), MARKED);
  for (const misplaced of [
    "/** @inline */\nconst half = (a) => a / 2;",
    "class A { /** @inline */\n half(a) {} }",
    "/** @inline */\nasync function half() {}",
    "/** @inline */\nfunction* half() {}",
    "/** @inline */\nexport default function half() {}",
    "/** @inline\n * More words.\n */\nfunction half() {}",
    "// @inline\nfunction half() {}",
  ]) {
    assert.throws(() => findMarked(PATH, misplaced), /half.* at src\/helpers.ts:1 cannot be inlined/);
  }
});

test("a marked helper must be at the top level of a bundle, in its own file's code", () => {
  const check = (code) => checkAllFound(MARKED, inlineCalls(code, MARKED).found);
  const second = "function g() { return 1; }";
  check(moduleOf(`${FIRST} ${second}`, ""));
  for (const code of [
    moduleOf(FIRST, ""),
    moduleOf(FIRST, second),
    `${moduleOf(FIRST, "")}\n// b.ts\n${second}`,
  ]) {
    assert.throws(() => check(code), /^g cannot be inlined: no bundle has it/);
  }
});

test("it refuses a helper that the bundler renamed", () => {
  const contents = `export { isBlank as other } from "./src/ascii.ts"; export function isBlank() { return 1; }`;
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: ".", sourcefile: "entry.ts" },
    bundle: true,
    format: "esm",
    write: false,
  });
  const marked = [{ name: "isBlank", path: "entry.ts" }];
  assert.throws(() => inlineCalls(outputFiles[0].text, marked), /isBlank cannot be inlined: .*isBlank2/);
});

test.run();

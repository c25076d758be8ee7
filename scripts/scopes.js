// Finds which variable each name in a module's tree means, and where each variable is assigned.

const BLOCK = /^(Program|BlockStatement|StaticBlock|SwitchStatement|For(In|Of)?Statement)$/;

export const isFunction = (node) => node.type.includes("Function");

/** The nodes directly below this one, in order, without the names of properties. */
export function childrenOf(node) {
  return Object.entries(node)
    .filter(([key]) => node.computed || (key !== "property" && key !== "key"))
    .flatMap(([, value]) => value)
    .filter((child) => typeof child?.type === "string")
    .sort((a, b) => a.start - b.start);
}

/** A node and all those below it. */
export function nodesIn(node) {
  return [node, ...childrenOf(node).flatMap(nodesIn)];
}

/** The identifiers that a pattern declares or assigns. */
function targetsOf(pattern) {
  if (pattern?.type === "Identifier") return [pattern];
  if (pattern?.type === "Property") return targetsOf(pattern.value);
  if (pattern?.type === "AssignmentPattern") return targetsOf(pattern.left);
  return /Pattern|RestElement/.test(pattern?.type) ? childrenOf(pattern).flatMap(targetsOf) : [];
}

/** The identifiers that this node itself assigns. */
export function assignedBy(node) {
  if (node.type === "UpdateExpression") return targetsOf(node.argument);
  return /^(AssignmentExpression|For(In|Of)Statement)$/.test(node.type) ? targetsOf(node.left) : [];
}

export function analyse(program) {
  const nodes = nodesIn(program);
  const parents = new Map(nodes.flatMap((node) => childrenOf(node).map((child) => [child, node])));
  const parentOf = (node) => parents.get(node);
  const closest = (node, test) => (test(node) ? node : closest(parentOf(node), test));
  /** The function, class field, static block or module that runs a node. */
  const ownerOf = (node) =>
    closest(node, ({ type }) => /Function|PropertyDefinition|StaticBlock|Program/.test(type));

  const scopes = new Map();
  function declare(pattern, scope) {
    if (!scopes.has(scope)) scopes.set(scope, new Map());
    for (const { name } of targetsOf(pattern)) scopes.get(scope).set(name, { scope, writes: [] });
  }

  /** The variable that `name` means at a node, or undefined for a global. */
  function resolve(name, node) {
    const parent = parentOf(node);
    if (!parent) return undefined;
    // What a switch tests is outside the scope of its cases.
    return (
      (parent.discriminant === node ? undefined : scopes.get(parent)?.get(name)) ?? resolve(name, parent)
    );
  }

  const writes = nodes.flatMap(assignedBy);
  for (const node of nodes) {
    const block = () => closest(parentOf(node), ({ type }) => BLOCK.test(type));
    if (node.type === "VariableDeclaration") {
      const owner = node.kind === "var" && ownerOf(node);
      for (const { id } of node.declarations) {
        declare(id, owner ? (isFunction(owner) ? owner.body : owner) : block());
        // A `var` may be declared again. One at the top level becomes a constant.
        if (owner && owner !== program) writes.push(...targetsOf(id));
      }
    } else if (/^(Function|Class)(Declaration|Expression)$/.test(node.type)) {
      declare(node.id, node.type.endsWith("Declaration") ? block() : node);
    } else if (node.type === "CatchClause") {
      declare(node.param, node);
    } else if (/^Import\w*Specifier$/.test(node.type)) {
      declare(node.local, program);
    }
    for (const param of node.params ?? []) declare(param, node);
  }
  for (const write of writes) resolve(write.name, write)?.writes.push(write);
  return { nodes, parentOf, ownerOf, resolve };
}

// Finds the parts of the public API for which an editor would show no comment.

import { join } from "node:path";
import { root } from "../support/environment.js";
import { importInstalled } from "./programs.js";

const { default: ts } = await importInstalled("typescript5");

export function uncommented() {
  const entries = ["", "bulk", "node", "arrow", "parquet"].map((name) =>
    join(root, "dist/cjs/types", name, "index.d.ts"),
  );
  const program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const isOurs = (symbol) =>
    symbol.declarations?.some((node) => node.getSourceFile().fileName.includes("/dist/cjs/types/"));
  const isPublic = ({ name, declarations: [node] }) =>
    !name.startsWith("__") &&
    !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier);
  const lacks = (symbol) => symbol.getDocumentationComment(checker).length === 0;
  /** The types of the parameters of a function or a constructor, whose members may be options. */
  const optionsOf = (symbol) => {
    const type = checker.getTypeOfSymbol(symbol);
    return [...type.getCallSignatures(), ...type.getConstructSignatures()]
      .flatMap(({ parameters }) => parameters)
      .map((parameter) => checker.getTypeOfSymbol(parameter));
  };
  const found = entries
    .flatMap((entry) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))))
    .map((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol))
    .flatMap((symbol) => {
      const type = checker.getDeclaredTypeOfSymbol(symbol);
      const members = [type, ...optionsOf(symbol)]
        .flatMap((one) => (one.isUnion() ? one.types : [one]))
        .flatMap((one) => checker.getPropertiesOfType(one));
      const bare = members.filter((member) => isOurs(member) && isPublic(member) && lacks(member));
      return [...(lacks(symbol) ? [symbol.name] : []), ...bare.map(({ name }) => `${symbol.name}.${name}`)];
    });
  return [...new Set(found)];
}

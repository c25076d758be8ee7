// Third-party peers resolve from this folder's own node_modules.

import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

export const importPeer = (name) => import(name);

/** Loads a file that its package does not export. */
export const requireFile = (path) =>
  createRequire(import.meta.url)(fileURLToPath(new URL(`node_modules/${path}`, import.meta.url)));

#!/usr/bin/env node
// Starts the command. Node 22 and later can keep its compiled code for the next run, if they are asked before it loads.

import * as modules from "node:module";

modules.enableCompileCache?.();
await import("./main.js");

import { runConformance } from "./conformance.js";

console.log(JSON.stringify(await runConformance()));

export type { ConvertOptions, ConvertReport } from "./convert/api.js";
export { convert } from "./convert/index.js";
export { type FileOptions, files } from "./files/index.js";

export { type FileOptions, files } from "./files.js";

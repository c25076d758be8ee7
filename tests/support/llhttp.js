// Node's own parser of responses, with the handlers of `examples/http.js`.

import { HTTPParser } from "node:_http_common";

export function nodeParser({ onHead, onBody, onEnd }) {
  const parser = new HTTPParser();
  parser.initialize(HTTPParser.RESPONSE, {});
  /** Trailers come here, and so do headers beyond the first 31. */
  let fields = [];
  parser[HTTPParser.kOnHeaders] = (more) => fields.push(...more);
  parser[HTTPParser.kOnHeadersComplete] = (major, minor, given, _method, _url, status, reason) => {
    const headers = given ?? fields.splice(0);
    const version = major === 1 && minor === 1 ? "1.1" : `${major}.${minor}`;
    return onHead({ version, status, reason, headers }) === true ? 1 : 0;
  };
  parser[HTTPParser.kOnBody] = (bytes) => onBody(bytes, 0, bytes.length);
  parser[HTTPParser.kOnMessageComplete] = () => {
    const trailers = fields;
    fields = [];
    onEnd(trailers);
  };
  const check = (result) => {
    if (result instanceof Error) throw result;
  };
  return { write: (chunk) => check(parser.execute(chunk)), end: () => check(parser.finish()) };
}

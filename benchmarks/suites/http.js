import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ResponseDecoder } from "../../examples/http.js";
import { nodeParser } from "../../tests/support/llhttp.js";
import { Random } from "../../tests/support/random.js";
import { nginx, nginxArguments, recordResponses, withServer } from "../../tests/support/servers.js";
import { replaying, saveRecording } from "../recordings.js";

export { loadRecording as load } from "../recordings.js";

export const title = "Decoding HTTP/1.1 responses";
export const about =
  "The responses are recorded from a real nginx, and replayed in chunks of 64 KB. The decoder is the one in " +
  "`examples/http.js`, and llhttp is the parser inside Node. Both make the strings of each header, and pass each " +
  "piece of a body to a callback. The figures are per response.";
export const targets = [
  { of: "ours", headline: "Decoding HTTP responses", over: "llhttp", label: "Node's llhttp", mean: 1.2 },
];

const FILES = 50;
const HTTP = `access_log off; keepalive_requests 100000; types { application/json json; }`;
/** `ssi` makes nginx drop the length and send chunks. */
const SERVER = `
  location /chunked/ { ssi on; ssi_types *; output_buffers 1 2k; rewrite ^/chunked(.*) $1 break; }
  location /api/ {
    rewrite ^/api(.*) $1 break;
    add_header Cache-Control "private, max-age=0, must-revalidate";
    add_header X-Request-Id $request_id;
    add_header Set-Cookie "session=$request_id; Path=/; HttpOnly; SameSite=Lax";
    add_header Strict-Transport-Security "max-age=31536000; includeSubDomains";
    add_header Vary "Accept-Encoding, Origin";
    add_header X-Content-Type-Options nosniff;
    add_header X-RateLimit-Remaining $connection_requests;
  }`;
/** The count of requests, and the start of their paths. */
const RECIPES = {
  "small files": [4000, "/small"],
  "fifteen headers": [4000, "/api/small"],
  "chunked bodies of 10 KB": [500, "/chunked/large"],
};

export async function sets() {
  if (!nginx) console.log("Skipping HTTP, for lack of nginx");
  if (!nginx) return [];
  const prepare = (place) => nginxArguments(place, HTTP, SERVER);
  return withServer(nginx, prepare, async ({ port, folder }) => {
    const random = new Random(1);
    for (let n = 0; n < FILES; n++) {
      writeFileSync(join(folder, `small${n}.json`), random.text(random.int(20, 600), "abc "));
      writeFileSync(join(folder, `large${n}.json`), random.text(random.int(5000, 15000), "abc "));
    }
    const recorded = [];
    for (const [name, [count, path]] of Object.entries(RECIPES)) {
      const requests = Array.from({ length: count }, (_, i) => {
        const connection = i === count - 1 ? "close" : "keep-alive";
        return `GET ${path}${random.int(0, FILES - 1)}.json HTTP/1.1\r\nHost: a\r\nConnection: ${connection}\r\n\r\n`;
      });
      // The replay goes on after the last response, so that one must not end the connection.
      const text = (await recordResponses(port, requests)).toString("latin1");
      const bytes = Buffer.from(text.replace("Connection: close", "Connection: keep-alive"), "latin1");
      recorded.push(saveRecording("http", name, bytes, count));
    }
    return recorded;
  });
}

/** Gives each response as its status, its headers and the length of its body. */
const responsesOf = (makeDecoder) => (onResponse) => {
  let response;
  const decoder = makeDecoder({
    onHead({ status, headers }) {
      response = { status, headers, length: 0 };
    },
    onBody(_, start, end) {
      response.length += end - start;
    },
    onEnd: () => onResponse(response),
  });
  return (chunk) => decoder.write(chunk);
};

const ours = responsesOf((handlers) => new ResponseDecoder(handlers));
const llhttp = responsesOf(nodeParser);

export const contenders = [
  { name: "byteconv", role: "ours", prepare: replaying(ours, llhttp) },
  { name: "llhttp", role: "llhttp", prepare: replaying(llhttp, ours) },
];

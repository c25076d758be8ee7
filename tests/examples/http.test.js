import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ResponseDecoder } from "../../examples/http.js";
import { bytesOf, same, textOf } from "../support/calls.js";
import { checkChunkings, eventsOf } from "../support/chunkings.js";
import { testIf } from "../support/environment.js";
import { nodeParser } from "../support/llhttp.js";
import { nginx, nginxArguments, recordResponses, withServer } from "../support/servers.js";

/** The responses whose numbers are in `heads` answer a HEAD. */
const decoding =
  (makeDecoder, heads = []) =>
  (chunks, responses) => {
    const decoder = makeDecoder({
      onHead: (head) => heads.includes(responses.push({ ...head, body: "" }) - 1),
      onBody(bytes, start, end) {
        responses.at(-1).body += textOf(bytes.subarray(start, end));
      },
      onEnd(trailers) {
        responses.at(-1).trailers = trailers;
      },
    });
    for (const chunk of chunks) decoder.write(chunk);
    decoder.end();
  };
const ours = (handlers) => new ResponseDecoder(handlers);
const decode = (text, makeDecoder = ours) => eventsOf(decoding(makeDecoder), [Buffer.from(text, "latin1")]);

testIf(
  test,
  nginx,
  "nginx",
  "a real server's responses are what Node's parser gives, however they are cut",
  async () => {
    const server =
      "location /chunked { ssi on; ssi_types *; output_buffers 1 256; add_trailer X-Sum 42; } location /none { return 204; }";
    const body = "0\r\n\r\n\xff".repeat(100);
    const bytes = await withServer(
      nginx,
      (place) => nginxArguments(place, "access_log off;", server),
      ({ port, folder }) => {
        for (const name of ["file", "chunked"]) writeFileSync(join(folder, name), body, "latin1");
        const requests = [
          ["GET /file"],
          ["HEAD /file"],
          ["GET /chunked"],
          ["GET /none"],
          ["GET /file", "If-None-Match: *\r\n"],
          ["GET /file", "Range: bytes=1-2\r\n"],
        ];
        // HTTP/1.0 has no chunks, so the last body ends with the connection.
        return recordResponses(port, [
          ...requests.map(([line, more = ""]) => `${line} HTTP/1.1\r\nHost: a\r\n${more}\r\n`),
          "GET /chunked HTTP/1.0\r\n\r\n",
        ]);
      },
    );
    const responses = eventsOf(decoding(ours, [1]), [bytes]);
    same(responses, eventsOf(decoding(nodeParser, [1]), [bytes]));
    same(
      responses.map((response) => [response.status, response.body, ...response.trailers]),
      [
        [200, body],
        [200, ""],
        [200, body, "X-Sum", "42"],
        [204, ""],
        [304, ""],
        [206, "\r\n"],
        [200, body],
      ],
    );
    checkChunkings(decoding(ours, [1]), bytes);
  },
);

const OK = "HTTP/1.1 200 OK\r\n";
const CHUNKED = `${OK}Transfer-Encoding: gzip, Chunked\r\n\r\n`;

test("the rest of the grammar is read as Node's parser reads it", () => {
  const text = [
    "HTTP/1.1 100 Continue\r\n\r\n",
    "HTTP/1.1 200\r\ncontent-LENGTH:0\r\nA: \t b \xe9 c\t \r\nEmpty:\r\n\r\n",
    `${CHUNKED}00A;a=b;c="d"\r\n0123456789\r\n1\r\nx\r\n0\r\n\r\n`,
    "HTTP/1.0 404 \r\n\r\nto the end",
  ].join("");
  same(decode(text), decode(text, nodeParser));
  same(
    decode(text).map(({ body }) => body),
    ["", "", "0123456789x", "to the end"],
  );
  checkChunkings(decoding(ours), bytesOf(text), 500);
});

test("what is not HTTP, is cut off or has two lengths is refused, as Node's parser refuses it", () => {
  for (const text of [
    ...["20 OK", "2000 OK", "-20 OK", "200OK", "200 OK\n"].map((status) => `HTTP/1.1 ${status}\r\n\r\n`),
    ...["A : b", ": b", "A", "A: b\nC: d", "A: \0", "A(: b"].map((field) => `${OK}${field}\r\n\r\n`),
    ...["-1", "+1", "1, 1", "0x1", "", "1\r\nContent-Length: 2", "1\r\nTransfer-Encoding: chunked"].map(
      (length) => `${OK}Content-Length: ${length}\r\n\r\na`,
    ),
    ...["g\r\n", "-1\r\n", "1\na\r\n", "1\r\nab\r\n", `${"f".repeat(17)}\r\n`].map(
      (chunk) => `${CHUNKED}${chunk}0\r\n\r\n`,
    ),
    `${OK}Content-Length: 2\r\n\r\na`,
    `${CHUNKED}1\r\na\r\n`,
    `${OK}A: ${"b".repeat(2 ** 17)}\r\n\r\n`,
    CHUNKED,
    OK,
  ]) {
    assert.match(`${decode(text).at(-1)}`, /^Error: HTTP: /, text.slice(0, 99));
    assert.match(`${decode(text, nodeParser).at(-1)}`, /^Error/, text.slice(0, 99));
  }
});

test("a handler that throws loses and repeats nothing", () => {
  const events = [];
  const add = (event) => {
    events.push(event);
    throw new Error("mine");
  };
  const decoder = ours({
    onHead: ({ status }) => add(status),
    onBody: (bytes, start, end) => add(textOf(bytes.subarray(start, end))),
    onEnd: () => add("end"),
  });
  const chunk = bytesOf(`HTTP/1.1 204 None\r\n\r\n${OK}Content-Length: 2\r\n\r\nab`);
  assert.throws(() => decoder.write(chunk), /mine/);
  chunk.fill(0);
  for (let n = 0; n < 2; n++) assert.throws(() => decoder.write(bytesOf("")), /mine/);
  decoder.end();
  same(events, [204, "end", 200, "ab", "end"]);
});

test("what a handler writes is read after it returns", () => {
  const events = [];
  const decoder = ours({
    onHead({ status }) {
      if (events.push(status) === 1) decoder.write(bytesOf(`${OK}Content-Length: 0\r\n\r\n`));
    },
    onEnd: () => events.push("end"),
  });
  decoder.write(bytesOf("HTTP/1.1 100 Continue\r\n\r\n"));
  same(events, [100, "end", 200, "end"]);
});

test.run();

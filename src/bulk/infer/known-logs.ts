// The logs that are known, as data: those that inference finds by itself, and those that have a name.
//
// The layouts and the fields' names are from the manuals of AWS (Elastic Load Balancing, S3, VPC and CloudTrail), Envoy,
// Istio, ingress-nginx, HAProxy, nginx, Apache httpd, Heroku, PostgreSQL, pgBadger, MySQL, MariaDB, Redis, RabbitMQ, Logback,
// Log4j, Spring Boot, Python, Loguru, Ruby, Monolog, env_logger, klog and Android.

import type { ColumnOptions } from "../table/api.js";
import { worldOffsets } from "../zone-names.js";

/** The tests that need more than a RegExp. */
export interface Checks {
  isLogfmt(line: string): boolean;
  isSyslog(line: string): boolean;
}

export interface StockLog {
  readonly format: ColumnOptions["format"];
  /** A line must pass this too, where the format alone would take lines of another kind. It also spares most trials. */
  readonly test: RegExp | ((line: string, checks: Checks) => boolean);
  /** Whether it can read a message inside another format. */
  readonly isInner?: boolean;
}

interface StockLogs {
  /** Of two that read about as many lines, the first wins. */
  readonly formats: readonly StockLog[];
  /** What `kubectl logs --prefix` writes. */
  readonly prefixed: StockLog;
  /** Those that compete with the other lines that start with a time. */
  readonly starts: readonly (StockLog & { format: { pattern: string }; test: RegExp })[];
}

export interface NamedLog {
  readonly options: ColumnOptions;
  /** The lines that show the log. A line that only a catch-all pattern reads must not pass, unless no other program writes it. */
  readonly test: RegExp;
  /** The columns that a conversion writes after all its others. */
  readonly added?: readonly string[];
  /** Another form of the log, which only the whole sample can tell from this one. */
  readonly variant?: NamedLog;
}

export const COMPOSE = "<service> | <message>";
const KLOG = "<level:1><time:%m%d %T.%f> <pid> <source>] <message>";
const LOGCAT_THREADTIME = "<time:%m-%d %T.%f> <pid> <tid> <level> <tag>: <message>";
const LOGCAT_TIME = "<time:%m-%d %T.%f> <level>/<tag>(<pid>): <message>";

export const STOCK_LOGS: StockLogs = /* @__PURE__ */ ((): StockLogs => {
  const access = { test: /^\S+ .* \[\d\d\/\w+\/\d{4}:/, isInner: true };
  return {
    formats: [
      {
        format: "docker",
        test: (line) => /^\{"log":"/.test(line) && /,"stream":"\w+","time":"[^"]+"\}$/.test(line),
      },
      { format: "jsonl", test: /^\s*[[{]/, isInner: true },
      { format: "cri", test: /^\S+ std(out|err) [FP]\b/ },
      { format: { nginx: "combined" }, ...access },
      { format: { apache: "combined" }, ...access },
      { format: { apache: "common" }, ...access },
      { format: { apache: "vhost_combined" }, ...access },
      // Servers also add timings after the combined format, which must not get these names.
      {
        format: { apache: "combinedio" },
        test: / \[\d\d\/.*" (\d+|-) (\d+|-)\s*$/,
        isInner: true,
      },
      {
        format: {
          nginx:
            '$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent "$http_referer" "$http_user_agent" "$http_x_forwarded_for"',
        },
        test: /^\S+ - .* \[\d\d\/.*" "(?!\d+(\.\d+)?"\s*$)[^"]*"\s*$/,
        isInner: true,
      },
      {
        format: {
          pattern:
            '<remote_addr> <remote_logname> <remote_user> [<time>] "<request:quoted>" <status> <body_bytes_sent> <rest>',
        },
        test: /^\S+ \S+ \S+ \[\d\d\/\w+\/\d{4}:/,
      },
      { format: "syslog", test: (line, { isSyslog }) => isSyslog(line) },
      {
        format: "logfmt",
        test: (line, { isLogfmt }) => isLogfmt(line),
        isInner: true,
      },
      { format: { pattern: COMPOSE }, test: /^[a-z][\w.-]*([-_]\d+ +\|| +\|(?!.* \| ))( |$)/i },
    ],
    prefixed: { format: { pattern: "[<source>] <message>" }, test: /^\[[a-z]+\/[\w.-]+\/[\w.-]+\]( |$)/ },
    starts: [
      {
        format: { pattern: KLOG },
        test: /^[IWEF]\d{4} \d/,
        isInner: true,
      },
      { format: { pattern: LOGCAT_THREADTIME }, test: /^\d\d-\d\d \S+ +\d+ +\d+ [VDIWEFA] / },
      { format: { pattern: LOGCAT_TIME }, test: /^\d\d-\d\d \S+ [VDIWEFA]\// },
    ],
  };
})();

/** Each head with each tail. */
const joined = (heads: readonly string[], tails: readonly string[]): string[] =>
  heads.flatMap((head) => tails.map((tail) => head + tail));

/** The patterns of a line that has gained fields at its end, with the longest first. What is left over is `rest`. */
const grown = (...steps: string[]): string[] =>
  steps.map((_, n) => `${steps.slice(0, steps.length - n).join(" ")} <rest>`);

/** The patterns with a check on each of these numbers, and then the patterns as they are, for a line that fails all the checks. */
const checked = (numbers: string, patterns: readonly string[]): string[] => {
  const fields = new RegExp(`<(${numbers}):word>`, "g");
  const unchecked = patterns.map((pattern) => pattern.replace(/:word\[.*?\]>/g, ":word>"));
  return [
    ...new Set([...patterns.map((pattern) => pattern.replace(fields, "<$1:word[\\d.+-]>")), ...unchecked]),
  ];
};

/** Columns of one type. */
const all = <const Spec, const Key extends string>(spec: Spec, ...keys: Key[]) =>
  Object.fromEntries(keys.map((key) => [key, spec])) as Record<Key, Spec>;

/** A test of several parts in turn, of any of them, and of those that a line starts with. */
const sequence = (...parts: RegExp[]) => new RegExp(parts.map(({ source }) => `(?:${source})`).join(""));
const either = (...parts: RegExp[]) => new RegExp(parts.map(({ source }) => source).join("|"));
const starting = (...parts: RegExp[]) => sequence(/^/, ...parts);

function namedLogs() {
  const text = { type: "text", missing: ["-", ""] } as const;
  const category = { type: "category", missing: ["-", ""] } as const;
  // -1 is for a step that was never reached.
  const seconds = { type: "duration", unit: "s", missing: ["-", "-1"] } as const;
  const millis = { type: "duration", unit: "ms", missing: ["-", "-1"] } as const;
  const status = { type: "uint16", missing: ["-", "-1"] } as const;
  const size = "int64";
  const request = {
    request: text,
    request_method: category,
    request_uri: text,
    server_protocol: category,
  } as const;
  const rest = { type: "text", missing: [""] } as const;
  const entry = { time: "time", level: "category" } as const;
  const fineEntry = { time: "time64", level: "category" } as const;

  const STAMP = /\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d(?:[.,]\d+)?(?:Z|[+-]\d\d:?\d\d)?/;
  /** A dotted name in lower case is more likely a logger. */
  const THREAD = /\[(?![a-z_]+(?:\.[a-z_]+)+\])(?:(?!\] ).){1,200}\]/;
  const JAVA_LEVEL = /TRACE|DEBUG|INFO|WARN|ERROR|FATAL/;
  const PYTHON_LEVEL = /DEBUG|INFO|WARNING|ERROR|CRITICAL/;
  const JAVA_NAME = /[A-Za-z_][\w$.[\]/-]*/;
  /** A name that shows Java: it has a class in it. */
  const JAVA_CLASS = /(?:[a-z][\w$]*\.)+[A-Z][\w$.[\]/-]*/;
  const QUOTED = /"(?:[^"\\]|\\.)*"/;
  const TIMED = "<time> <message>";

  const balanced = {
    elb: category,
    client: text,
  } as const;
  const exchange = {
    ...all(size, "received_bytes", "sent_bytes"),
    ...request,
    user_agent: text,
    ...all(category, "ssl_cipher", "ssl_protocol"),
  } as const;
  const BALANCED = / \S+:\d+ \S+ (?:(?:-1|\d+\.\d+) ){3}(?:(?:-|\d+) ){2}\d+ \d+ "/;

  const envoyHead = '[<time>] "<request>" <response_code:word> <response_flags:word> ';
  const envoyTail =
    '<bytes_received:word> <bytes_sent:word> <duration:word> <upstream_service_time:word> "<x_forwarded_for>" "<user_agent>" "<request_id>" "<authority>" "<upstream_host>"';
  const istioTail = `${envoyTail} <upstream_cluster:word> <upstream_local_address:word> <downstream_local_address:word> <downstream_remote_address:word> <requested_server_name:word>`;

  const ingressHead =
    '[<time>] "<request:quoted>" <status:word> <body_bytes_sent:word> "<http_referer:quoted>" "<http_user_agent:quoted>" <request_length:word> <request_time:word> [<proxy_upstream_name>] ';
  const upstream =
    "<upstream_addr:word> <upstream_response_length:word> <upstream_response_time:word> <upstream_status:word>";
  // A request that was tried again has lists, which stay in `rest` after the first address.
  const upstreams = [
    "<upstream_addr:word>, <rest>",
    "<upstream_addr:word> : <rest>",
    ...grown(upstream, "<req_id:word>"),
  ];

  const syslogHeads = [
    "<syslog_time:%b %e %T> <host:word> <app:word>[<pid:word>]: ",
    "<syslog_time:word> <host:word> <app:word>[<pid:word>]: ",
    "<<priority:word>><syslog_time:%b %e %T> <app:word>[<pid:word>]: ",
    "<<priority:word>><syslog_time:%b %e %T> <host:word> <app:word>[<pid:word>]: ",
  ];
  const accepted = "<client:word> [<time:%d/%b/%Y:%T.%f>] ";
  const route = "<frontend_name:word> <backend_name:word>/<server_name:word>";
  const counts =
    "<termination_state:word> <actconn:word>/<feconn:word>/<beconn:word>/<srv_conn:word>/<retries:word> <srv_queue:word>/<backend_queue:word>";
  const http = `${accepted}${route} <TR:word>/<Tw:word>/<Tc:word>/<Tr:word>/<Ta:word> <status_code:word> <bytes_read:word> <captured_request_cookie:word> <captured_response_cookie:word> ${counts} <captured_headers>"<request>`;
  const proxied = [
    `${http}" <rest>`,
    `${accepted}${route} <Tw:word>/<Tc:word>/<Tt:word> <bytes_read:word> ${counts} <rest>`,
  ];

  // A field skips the blanks before it, so an empty one at the end needs its own pattern.
  const pgBadger = [
    ...[
      "user db app client",
      "user db app host",
      "user db app remote",
      "user db host app",
      "user db client app",
      "db user app client",
    ],
    ...["user db app", "user db host", "user db client", "user db", "db user"],
  ].flatMap((keys) => {
    const names: Record<string, string> = {
      db: "database",
      app: "application",
      host: "client",
      remote: "client",
    };
    const prefix = keys.replace(/\w+/g, (key) => `${key}=<${names[key] ?? key}:[^,]>`).replaceAll(" ", ",");
    return [
      `${prefix.replace(/<[^<]+$/, "")} <level:word>: <message>`,
      `${prefix} <level:[^ =a-z]>: <message>`,
    ];
  });

  // A comma in a value looks like the start of another field, so these come last.
  const withCommas = joined(
    ["user=<user>,db=<database>", "db=<database>,user=<user>"],
    [",app=<application>,client=<client:word> <level:word>: <message>"],
  );

  const event = {
    time: { type: "time", from: "eventTime" },
    eventVersion: "category",
    ...all({ type: "category", optional: true }, "eventSource", "eventName", "awsRegion"),
    ...all({ type: "text", optional: true }, "sourceIPAddress", "userAgent", "errorCode", "errorMessage"),
    ...all(
      { type: "json", optional: true },
      "userIdentity",
      "requestParameters",
      "responseElements",
      "additionalEventData",
    ),
    ...all({ type: "text", optional: true }, "requestID", "eventID", "sharedEventID", "apiVersion"),
    ...all(
      { type: "category", optional: true },
      "eventType",
      "eventCategory",
      "recipientAccountId",
      "vpcEndpointId",
      "vpcEndpointAccountId",
    ),
    ...all({ type: "bool", optional: true }, "readOnly", "managementEvent", "sessionCredentialFromConsole"),
    ...all(
      { type: "json", optional: true },
      "resources",
      "serviceEventDetails",
      "tlsDetails",
      "addendum",
      "edgeDeviceDetails",
      "insightDetails",
      "eventContext",
    ),
  } as const;

  return {
    alb: {
      options: {
        format: {
          pattern: grown(
            '<type:word> <time> <elb:word> <client:word> <target:word> <request_processing_time:word> <target_processing_time:word> <response_processing_time:word> <elb_status_code:word> <target_status_code:word> <received_bytes:word> <sent_bytes:word> "<request:quoted>" "<user_agent:quoted>" <ssl_cipher:word> <ssl_protocol:word> <target_group_arn:word> "<trace_id:quoted>"',
            '"<domain_name:quoted>" "<chosen_cert_arn:quoted>"',
            "<matched_rule_priority:word>",
            '<request_creation_time:word> "<actions_executed:quoted>"',
            '"<redirect_url:quoted>"',
            '"<error_reason:quoted>"',
            '"<target_port_list:quoted>" "<target_status_code_list:quoted>"',
            '"<classification:quoted>" "<classification_reason:quoted>"',
            "<conn_trace_id:word>",
            '"<transformed_host:quoted>" "<transformed_uri:quoted>" "<request_transform_status:quoted>"',
          ),
        },
        columns: {
          type: category,
          time: "time64",
          ...balanced,
          target: text,
          ...all(seconds, "request_processing_time", "target_processing_time", "response_processing_time"),
          ...all(status, "elb_status_code", "target_status_code"),
          ...exchange,
          target_group_arn: category,
          ...all(text, "trace_id", "domain_name"),
          chosen_cert_arn: category,
          matched_rule_priority: "int32",
          request_creation_time: "time64",
          actions_executed: category,
          ...all(text, "redirect_url", "error_reason", "target_port_list", "target_status_code_list"),
          ...all(category, "classification", "classification_reason"),
          ...all(text, "conn_trace_id", "transformed_host", "transformed_uri", "request_transform_status"),
          rest,
        },
      },
      test: starting(/(?:https?|h2|grpcs?|wss?) /, STAMP, / \S+/, BALANCED),
    },
    elb: {
      options: {
        format: {
          pattern: grown(
            '<time> <elb:word> <client:word> <backend:word> <request_processing_time:word> <backend_processing_time:word> <response_processing_time:word> <elb_status_code:word> <backend_status_code:word> <received_bytes:word> <sent_bytes:word> "<request:quoted>"',
            '"<user_agent:quoted>" <ssl_cipher:word> <ssl_protocol:word>',
          ),
        },
        columns: {
          time: "time64",
          ...balanced,
          backend: text,
          ...all(seconds, "request_processing_time", "backend_processing_time", "response_processing_time"),
          ...all(status, "elb_status_code", "backend_status_code"),
          ...exchange,
          rest,
        },
      },
      test: starting(STAMP, / \S+/, BALANCED),
    },
    s3: {
      options: {
        format: {
          // What S3 does by itself has no request, and no quotes around the dashes.
          // It does not escape a quote in a request or a user agent, so the fields after those are checked.
          pattern: checked(
            "http_status|bytes_sent|object_size|total_time",
            joined(
              [
                "<bucket_owner:word> <bucket:word> [<time>] <remote_ip:word> <requester:word> <request_id:word> <operation:word> <key:word> ",
              ],
              [
                ['"<request>"', '"<referer>" "<user_agent>"'],
                ['"<request>"', '- "<user_agent>"'],
                ['"<request>"', "- -"],
                ["-", "- -"],
                ["-", '"<referer>" "<user_agent>"'],
              ].flatMap(([line, client]) =>
                grown(
                  `${line} <http_status:word> <error_code:word> <bytes_sent:word> <object_size:word> <total_time:word> <turn_around_time:word> ${client} <version_id:word[^"]>`,
                  '<host_id:word[^"]> <signature_version:word[SigV\\dAa-]> <cipher_suite:word[^a-z"]> <authentication_type:word> <host_header:word>',
                  "<tls_version:word>",
                  "<access_point_arn:word>",
                  "<acl_required:word>",
                ),
              ),
            ),
          ),
        },
        columns: {
          ...all(category, "bucket_owner", "bucket"),
          time: "time",
          ...all(text, "remote_ip", "requester", "request_id"),
          operation: category,
          key: text,
          ...request,
          http_status: status,
          error_code: category,
          ...all(size, "bytes_sent", "object_size"),
          ...all(millis, "total_time", "turn_around_time"),
          ...all(text, "referer", "user_agent", "version_id", "host_id"),
          ...all(
            category,
            "signature_version",
            "cipher_suite",
            "authentication_type",
            "host_header",
            "tls_version",
            "access_point_arn",
            "acl_required",
          ),
          rest,
        },
      },
      test: /^\S+ \S+ \[\d\d\/\w{3}\/[\d:]+ [+-]\d{4}\] \S+ \S+ \S+ (?:REST|SOAP|WEBSITE|BATCH|S3)\.\S+ \S+ ["-]/,
    },
    "vpc-flow": {
      options: {
        format: {
          pattern: grown(
            "<version:word> <account_id:word> <interface_id:word> <srcaddr:word> <dstaddr:word> <srcport:word> <dstport:word> <protocol:word> <packets:word> <bytes:word> <start:word> <end:word> <action:word> <log_status:word>",
          ),
        },
        // The header, which only some files have.
        comment:
          "version account-id interface-id srcaddr dstaddr srcport dstport protocol packets bytes start end action log-status",
        columns: {
          version: "uint8",
          ...all(category, "account_id", "interface_id"),
          ...all(text, "srcaddr", "dstaddr"),
          ...all("uint16", "srcport", "dstport"),
          protocol: "uint8",
          ...all(size, "packets", "bytes"),
          time: { type: "time", from: "start", unit: "s" },
          end: { type: "time", unit: "s" },
          ...all(category, "action", "log_status"),
          rest,
        },
      },
      test: /^\d+ (?:\d{12}|unknown) eni-\w+ (?:[\da-f.:-]+ ){2}(?:(?:\d+|-) ){5}\d{10} \d{10} (?:ACCEPT|REJECT|-) (?:OK|NODATA|SKIPDATA)\b/,
    },
    cloudtrail: {
      options: {
        format: "json",
        records: "Records",
        columns: event,
      },
      test: /^\{\s*"Records"\s*:\s*\[\s*\{.*"eventVersion"\s*:\s*"1\.\d\d"/s,
      variant: {
        options: { format: "jsonl", columns: event },
        test: /^\{\s*"(?!Records")/,
      },
    },

    envoy: {
      options: {
        format: {
          pattern: [
            `${envoyHead}${envoyTail} <rest>`,
            // Istio's, from the newest to the oldest.
            ...joined(
              [
                '<response_code_details:word> <connection_termination_details:word> "<upstream_transport_failure_reason>" ',
                '"<mixer_status>" "<upstream_transport_failure_reason>" ',
                '"<upstream_transport_failure_reason>" ',
              ].map((middle) => envoyHead + middle),
              grown(istioTail, "<route_name:word>"),
            ),
            // The logs of Envoy itself and of Istio's agent, in the same stream.
            "[<time>][<thread:word>][<level:word>][<logger:word>] <message>",
            "[<time>] <message>",
            "<time>\t<level:word>\t<message>",
          ],
        },
        columns: {
          time: "time64",
          ...request,
          response_code: status,
          response_flags: category,
          ...all(
            text,
            "response_code_details",
            "connection_termination_details",
            "mixer_status",
            "upstream_transport_failure_reason",
          ),
          ...all(size, "bytes_received", "bytes_sent"),
          ...all(millis, "duration", "upstream_service_time"),
          ...all(
            text,
            "x_forwarded_for",
            "user_agent",
            "request_id",
            "authority",
            "upstream_host",
            "upstream_cluster",
          ),
          ...all(
            text,
            "upstream_local_address",
            "downstream_local_address",
            "downstream_remote_address",
            "requested_server_name",
            "route_name",
          ),
          rest,
          ...all("category", "thread", "level", "logger"),
          message: "text",
        },
      },
      test: starting(
        /\[/,
        STAMP,
        /\] "[^"]*" \d+ (?:-|[A-Z][A-Za-z,]*) (?:(?:[^\s"]+ [^\s"]+ |"[^"]*" )?"[^"]*" )?\d+ \d+ (?:(?:\d+|-) ){2}"[^"]*" ".*" "[^"]*" "[^"]*" "/,
      ),
    },
    "ingress-nginx": {
      options: {
        format: {
          pattern: [
            ...joined(
              [
                "<remote_addr:word> - [<the_real_ip:word>] - <remote_user> ",
                "<remote_addr:word> - <remote_user> ",
              ].map((head) => head + ingressHead),
              [...joined(["[<proxy_alternative_upstream_name>] "], upstreams), ...upstreams],
            ),
            // The logs of nginx's errors and of the controller, in the same stream.
            "<time> [<level:word>] <message>",
            "<level:1><time:%m%d %T.%f> <message>",
            ...joined(
              ["[<remote_addr:word>] ", ""],
              [
                "[<time>] <protocol:caps> <status:word> <bytes_sent:word> <bytes_received:word> <session_time:word> <rest>",
              ],
            ),
            // The banner: its rule, its title, its indented lines, and the version that older ones add.
            "<message:79>",
            "<message:24>",
            " <message>",
            "<message:27>",
          ],
        },
        columns: {
          ...all(text, "remote_addr", "the_real_ip", "remote_user"),
          time: "time64",
          ...request,
          status,
          body_bytes_sent: size,
          ...all(text, "http_referer", "http_user_agent"),
          request_length: size,
          request_time: seconds,
          ...all(category, "proxy_upstream_name", "proxy_alternative_upstream_name"),
          upstream_addr: text,
          upstream_response_length: size,
          upstream_response_time: seconds,
          upstream_status: status,
          req_id: text,
          rest,
          level: "category",
          message: "text",
          protocol: "category",
          ...all(size, "bytes_sent", "bytes_received"),
          session_time: seconds,
        },
      },
      added: ["protocol", "bytes_sent", "bytes_received", "session_time"],
      test: either(
        /^(?:\[\S+\] )?\[\d\d\/[^\]]+\] (?:TCP|UDP) \d{3} \d+ \d+ \d+\.\d{3}$|^NGINX Ingress controller$|^ {2}Repository: +\S+ingress-nginx/,
        starting(
          /\S+ - (?:\[\S+\] - )?\S+ \[\d\d\/[^\]]+\] /,
          QUOTED,
          / \d{3} \d+ /,
          QUOTED,
          / /,
          QUOTED,
          / \d+ \d+\.\d{3} \[[^\]\s]*\] (?:\[[^\]\s]*\] )?\S+(?:, | : | [\d-]+ [\d.-]+ [\d-]+(?: |$))/,
        ),
      ),
    },
    haproxy: {
      options: {
        format: {
          pattern: [
            ...joined(["", ...syslogHeads], proxied),
            // A request that was cut short, and a connection that failed.
            ...joined(["", ...syslogHeads], [http, `${accepted}<message>`]),
            ...joined(
              syslogHeads.map((head) => head.replace(/syslog_time(:word|:%b %e %T)/, "time")),
              ["<message>"],
            ),
            "[<level:word>] <message>",
            "<message>",
          ],
        },
        columns: {
          time: "time64",
          client: text,
          ...all(category, "frontend_name", "backend_name", "server_name"),
          ...all(millis, "TR", "Tw", "Tc", "Tr", "Ta", "Tt"),
          status_code: status,
          bytes_read: size,
          ...all(text, "captured_request_cookie", "captured_response_cookie"),
          termination_state: "category",
          ...all("uint32", "actconn", "feconn", "beconn", "srv_conn"),
          // It has a plus if the request went to another server.
          retries: "category",
          ...all("uint32", "srv_queue", "backend_queue"),
          captured_headers: text,
          ...request,
          rest,
          level: "category",
          message: "text",
          priority: "uint8",
          syslog_time: "text",
          ...all("category", "host", "app"),
          pid: "uint32",
        },
      },
      test: /^(?:[^[]{1,100}\[\d+\]: )?(?:\S+:\d+ \[\d\d\/\w{3}\/[\d:]+\.\d{3}\] [^\s/]+ [^\s/]+\/\S+ (?:(?:-?\d+\/){4}\+?\d+ -?\d+ \+?\d+ \S+ \S+ \S{4}|(?:-?\d+\/){2}\+?\d+ \+?\d+ \S\S) (?:\d+\/){4}\+?\d+ \d+\/\d+(?: |$)|Proxy \S+ (?:started\.$|stopped \()|Server [^\s/]+\/\S+ is (?:UP|DOWN), reason: )/,
    },
    "nginx-error": {
      options: {
        format: {
          pattern: [
            "<time> [<level:word>] <pid:word>#<tid:word>: *<connection:word> <message>",
            "<time> [<level:word>] <pid:word>#<tid:word>: <message>",
            TIMED,
          ],
        },
        multiline: true,
        columns: { ...entry, pid: "uint32", ...all(size, "tid", "connection"), message: "text" },
      },
      test: /^\d{4}\/\d\d\/\d\d \d\d:\d\d:\d\d \[[a-z]+\] \d+#\d+: /,
    },
    "apache-error": {
      options: {
        format: {
          pattern: [
            ...joined(
              joined(
                ["[<time>] [<module:word>:<level:word>] ", "[<time>] [:<level:word>] "],
                ["[pid <pid:word>:tid <tid:word>] ", "[pid <pid:word>] "],
              ),
              // An error's number, or at the level debug a source file, comes before the client.
              ["[client <client:word>] <message>", "<cause>: [client <client:word>] <message>", "<message>"],
            ),
            // Before 2.4.
            ...joined(["[<time>] [<level:word>] "], ["[client <client:word>] <message>", "<message>"]),
            "[<time>] <message>",
          ],
        },
        multiline: true,
        columns: {
          ...fineEntry,
          module: "category",
          pid: "uint32",
          tid: "uint64",
          client: "text",
          message: "text",
          cause: "text",
        },
      },
      added: ["cause"],
      test: /^\[\w{3} \w{3} [ \d]\d [\d:.]+ \d{4}\] \[(?:[\w-]*:\w+\] \[pid \d+(?::tid \d+)?|emerg|alert|crit|error|warn|notice|info|debug)\] /,
    },
    heroku: {
      options: {
        format: { pattern: "<time> <source:word>[<dyno:word>]: <message>" },
        message: "logfmt",
        columns: {
          time: "time64",
          ...all("category", "source", "dyno"),
          level: { type: "category", from: "at", optional: true },
          ...all(
            { type: "text", optional: true },
            "code",
            "desc",
            "method",
            "path",
            "host",
            "request_id",
            "fwd",
          ),
          // The dyno that the router chose.
          target_dyno: { type: "category", from: ["message", "dyno"], optional: true },
          ...all({ type: "duration", unit: "ms", optional: true }, "connect", "service"),
          status: { type: "uint16", optional: true },
          bytes: { type: size, optional: true },
          protocol: { type: "category", optional: true },
          message: "text",
        },
      },
      test: starting(STAMP, / (?:heroku|app)\[[a-z][\w.-]*\]:(?: |$)/),
    },

    postgres: {
      options: {
        format: {
          pattern: joined(
            ["<time:%F %T.%f %Z>", "<time:%F %T %Z>"],
            [
              ...joined(
                [
                  // The default and Debian's, which once had the line's number.
                  ...joined(
                    [" [<pid:word>-<line:word>] ", " [<pid:word>] "],
                    ["", "<user:word>@<database:word[^@]> "],
                  ),
                  // That of RDS.
                  "::@:[<pid:word>]:",
                  ":<client:word>(<port:word>):<user>@<database:[^@]>:[<pid:word>]:",
                  ":<client:word>:<user>@<database:[^@]>:[<pid:word>]:",
                ],
                ["<level:word>: <message>"],
              ),
              // Those of pgBadger.
              ...joined(
                [" [<pid:word>]: [<line:word>-1] ", " [<pid:word>]: "],
                [...pgBadger, ...withCommas, "<level:word>: <message>"],
              ),
              " <message>",
            ],
          ),
        },
        multiline: true,
        columns: {
          time: {
            type: "time",
            abbreviations: worldOffsets(),
          },
          level: "category",
          ...all("uint32", "pid", "line"),
          ...all(category, "user", "database", "application"),
          client: text,
          port: "uint16",
          message: "text",
        },
      },
      test: starting(
        /\d{4}-\d\d-\d\d [\d:.]+ (?:[A-Z]{3,5}|[+-]\d+)/,
        / \[\d+(?:-\d+)?\] (?:[^\s@]+@\S+ )?|:\S*@[^\s:@]*:\[\d+\]:| \[\d+\]: (?:\[\d+-1\] )?(?:(?:user=[^,]*,db|db=[^,]*,user)=[^,]*(?:(?:,(?:app|client|host|remote)=[^,]*){0,2}|,app=[^,]*,client=\S*) )?/,
        /(?:LOG|ERROR|FATAL|PANIC|WARNING|NOTICE|INFO|DEBUG|DETAIL|HINT|STATEMENT|CONTEXT|QUERY|LOCATION): {2}/,
      ),
    },
    "mysql-error": {
      options: {
        format: {
          pattern: [
            // MySQL 5.5 and MariaDB's start script, and then MariaDB, whose hour may have one digit.
            ...joined(["<time:%y%m%d %T> "], ["[<level:word>] <message>", "<message>"]),
            "<time:%F %T> <thread:word> [<level:word>] <message>",
            "<time> <thread:word> [<level:word>] [<err_code:9>] [<subsystem:word>] <message>",
            "<time> <thread:word> [<level:word>] <message>",
            // The start script of the container's image.
            "<time> [<level:word>] <message>",
            TIMED,
          ],
        },
        multiline: true,
        columns: {
          ...fineEntry,
          thread: "uint64",
          ...all("category", "err_code", "subsystem"),
          message: "text",
        },
      },
      test: /^(?:\d{4}-\d\d-\d\d(?:T| +)[\d:.]+(?:Z|[+-]\d\d:\d\d)? (?:\d+ \[(?:Note|Warning|ERROR|System)\]|\[(?:Note|Warn)\] \[Entrypoint\]:)|\d{6} +[\d:]+ \[(?:Note|Warning|ERROR)\]) /,
    },
    redis: {
      options: {
        format: {
          pattern: [
            // Before 5, since 5, and before 3.
            "<pid:word>:<role:1> <time:%d %b %T.%f> <level:1> <message>",
            "<pid:word>:<role:1> <time:%d %b %Y %T.%f> <level:1> <message>",
            "[<pid:word>] <time:%d %b %T.%f> <level:1> <message>",
            "<pid:word>:signal-handler (<signal_time:word>) <message>",
          ],
        },
        // For its logo and its crash reports.
        multiline: true,
        columns: {
          ...entry,
          pid: "uint32",
          role: "category",
          signal_time: { type: "time", unit: "s" },
          message: "text",
        },
      },
      test: /^(?:\d+:[MSCX]|\[\d+\]) \d\d \w{3} (?:\d{4} )?\d\d:\d\d:\d\d\.\d{3} [.*#-] /,
    },
    rabbitmq: {
      options: {
        format: {
          pattern: ["<time> [<level:word>] <<pid:word>> <message>", "<time> [<level:word>] <message>", TIMED],
        },
        multiline: true,
        columns: { ...fineEntry, pid: "text", message: "text" },
      },
      test: starting(STAMP, / \[[a-z]+\] <\d+\.\d+\.\d+>/),
    },

    logback: {
      options: {
        format: {
          pattern: joined(
            ["<time:%T.%f> ", "<time> "],
            [
              // Since 1.3 the default has key-value pairs between two dashes.
              ...joined(
                ["[<thread>] <level:caps> <logger:word> "],
                ["- <message>", "-- <message>", "-<kvp:paired>- <message>"],
              ),
              "[<thread>] <level:caps> <message>",
              "<message>",
            ],
          ),
        },
        multiline: true,
        columns: { ...entry, thread: "text", logger: "category", ...all("text", "kvp", "message") },
      },
      test: starting(
        either(STAMP, /\d\d:\d\d:\d\d\.\d{3}/),
        / /,
        THREAD,
        / +/,
        JAVA_LEVEL,
        / +\S+ +-(?:-|[^\s=]+=".*"-)?(?: |$)/,
      ),
    },
    log4j: {
      options: {
        format: {
          pattern: [
            "<time:%y%m%d %H%M%S> <thread:word> <level:caps> <logger:word>: <message>",
            // Log4j 2's example, and those of Elasticsearch and Kafka.
            "[<level:5>] <time> [<thread>] <logger:word> - <message>",
            "[<time>][<level>][<logger>] <message>",
            "[<time>] <level:caps> <message>",
            ...joined(["<time:%y/%m/%d %T> <level:caps> "], ["<logger:word>: <message>", "<message>"]),
            ...joined(
              ["<time:%T,%f> ", "<time> "],
              [
                "<level:caps> [<logger:word>] (<thread>) <message>",
                ...joined(
                  ["<level:caps> [<thread>] ", "<level:caps> "],
                  [
                    "<logger:word>: <message>",
                    "<logger:word>:<line:word> - <message>",
                    "<logger:word> - <message>",
                    "<logger:word> : <message>",
                  ],
                ),
                ...joined(["", "[myid:<myid>] "], ["- <level:caps> [<thread>] - <message>"]),
                "<level:caps> <message>",
              ],
            ),
            "<level:caps> [<thread>] <time> <logger:word>:<line:word> - <message>",
            TIMED,
          ],
        },
        multiline: true,
        columns: {
          ...entry,
          thread: "text",
          logger: "category",
          line: "category",
          message: "text",
          myid: category,
        },
      },
      added: ["myid"],
      test: either(
        starting(
          either(STAMP, /[\d:]{8},\d{3}/),
          / +/,
          JAVA_LEVEL,
          / +/,
          either(
            sequence(THREAD, / +/, JAVA_NAME, /:|(?::\d+)? +[:-]/),
            sequence(JAVA_CLASS, /:| +[:-]/),
            sequence(JAVA_NAME, /:\d+ +-/),
            sequence(/\[/, JAVA_CLASS, /\] \(.{1,200}?\)/),
          ),
          / |$/,
        ),
        starting(STAMP, / (?:\[myid:\d*\] )?- /, JAVA_LEVEL, / +\[.{1,200}?@\d+\] - /),
        starting(/\d\d\/\d\d\/\d\d [\d:]{8} /, JAVA_LEVEL, / [A-Za-z][\w$.]+: /),
        starting(/\d{6} \d{6} \d+ /, JAVA_LEVEL, / /, JAVA_CLASS, /: /),
        starting(/\[/, STAMP, /\]\[/, JAVA_LEVEL, / *\]\[\S+ *\] /),
        starting(/\[/, STAMP, /\] /, JAVA_LEVEL, / .* \([a-z]+\.[\w.$]+\)$/),
        starting(/\[/, JAVA_LEVEL, / ?\] /, STAMP, / /, THREAD, / \S+ - /),
        starting(JAVA_LEVEL, / +/, THREAD, / /, STAMP, / \w+\.java:\d+ - /),
      ),
    },
    spring: {
      options: {
        format: {
          pattern: [
            ...joined(
              [
                // The console pads a thread to its width, and a file may not.
                // Since 3.2 the application's name and the ids of a trace may come too, and since 3.4 its group.
                // The ids are padded to 49 bytes. Sleuth put them after the level.
                ...joined(
                  ["<time> <level:caps> <pid:word> --- "],
                  [
                    "[<application:word>] [<group:word>] [<thread>] [<correlation:49>] ",
                    "[<thread:15>] ",
                    "[<application:word>] [<thread:15>] ",
                    "[<application:word>] [<group:word>] [<thread:15>] ",
                    "[<application:word>] [<thread:15>] [<correlation>] ",
                    "[<thread:15>] [<correlation>] ",
                    "[<application:word>] [<thread>] [<correlation:[\\da-f, -]>] ",
                    "[<application:word>] [<group:word>] [<thread>] [<correlation>] ",
                    "[<application:word>] [<group:word>] [<thread:[^,]>] ",
                    "[<application:word>] [<thread>] ",
                    "[<application:word>] [<thread>] [<correlation>] ",
                    "[<thread>] ",
                  ],
                ),
                "<time> <level:caps> [<correlation>] <pid:word> --- [<thread>] ",
              ],
              ["<logger:word> : <message>"],
            ),
            "<time> <level:caps> <message>",
            TIMED,
          ],
        },
        multiline: true,
        columns: {
          ...entry,
          pid: "uint32",
          application: "category",
          ...all("text", "thread", "correlation"),
          logger: "category",
          message: "text",
          group: "category",
        },
      },
      added: ["group"],
      test: starting(STAMP, / +/, JAVA_LEVEL, / (?:\[[^\]]*\] )?\d+ --- (?:\[[^\]]*\] ){1,4}\S+ +:(?: |$)/),
    },
    python: {
      options: {
        format: {
          pattern: [
            "<time> - <logger:word> - <level:caps> - <message>",
            // It is no evidence, since the first would take a word and a dash in its message for the level.
            "<time> - <level:caps> - <message>",
            "<time> [<logger:word>] <level:caps>: <message>",
            "<time> <logger:word> <level:caps> <message>",
            "<time> <level:caps> <message>",
            TIMED,
            // What `basicConfig` writes by default.
            "<level:caps>:<logger:word>:<message>",
          ],
        },
        multiline: true,
        columns: { ...entry, logger: "category", message: "text" },
      },
      test: either(
        starting(STAMP, / - [\w.-]+ - /, PYTHON_LEVEL, / +-(?: |$)/),
        starting(STAMP, /(?<=,\d{3}) [a-z_][\w.]* +/, PYTHON_LEVEL, / /),
        starting(STAMP, / \[[a-z_][\w.]*\] /, PYTHON_LEVEL, /: /),
        starting(PYTHON_LEVEL, /:[A-Za-z_][\w.-]*:/),
      ),
      variant: {
        options: {
          format: {
            pattern: [
              "<time> - <level:caps> - <logger:word> - <message>",
              "<time> - <level:caps> - <message>",
              TIMED,
            ],
          },
          multiline: true,
          columns: { ...entry, logger: "category", message: "text" },
        },
        test: starting(STAMP, / - /, PYTHON_LEVEL, / +- [a-z_][\w.:-]* +-(?: |$)/),
      },
    },
    loguru: {
      options: {
        format: {
          pattern: [
            "<time> | <level:caps> | <name:word>:<function:word>:<line:word> - <message>",
            "<time> | <level:caps> | <name:word>:<line:word[\\d]> - <message>",
            "<time> | <level:caps> | <message>",
            TIMED,
          ],
        },
        multiline: true,
        columns: { ...entry, ...all("category", "name", "function"), line: "uint32", message: "text" },
      },
      test: starting(STAMP, / \| +[A-Z]+ +\| +[^\s:]+(?::[^\s:]+)?:\d+ +-(?: |$)/),
    },
    ruby: {
      options: {
        format: {
          pattern: joined(
            ["<severity_id:1>, [<time> #<pid:word>] <level:word> -- "],
            [": <message>", "<progname>: <message>"],
          ),
        },
        multiline: true,
        columns: {
          ...fineEntry,
          severity_id: "category",
          pid: "uint32",
          progname: "category",
          message: "text",
        },
      },
      test: starting(/[DIWEFA], \[/, STAMP, / ?#\d+\] +[A-Z]+ -- [^:]*:/),
    },
    laravel: {
      options: {
        format: { pattern: ["[<time>] <channel:word>.<level:word[^.]>: <message>", "[<time>] <message>"] },
        multiline: true,
        columns: { ...fineEntry, channel: "category", message: "text" },
      },
      test: starting(
        /\[/,
        STAMP,
        /\] [\w.-]+\.(?:DEBUG|INFO|NOTICE|WARNING|ERROR|CRITICAL|ALERT|EMERGENCY):(?: |$)/,
      ),
    },
    "env-logger": {
      options: {
        format: { pattern: ["[<time> <level:word> <target:word>] <message>", "[<time> <level>] <message>"] },
        multiline: true,
        columns: { ...fineEntry, target: "category", message: "text" },
      },
      test: starting(/\[\d{4}-\d\d-\d\dT[\d:.]+Z /, JAVA_LEVEL, / +[\w:-]+\](?: |$)/),
    },
    klog: {
      options: {
        // glog writes the year since 0.5.
        format: { pattern: [KLOG, KLOG.replace("%m", "%Y%m")] },
        multiline: true,
        columns: { ...fineEntry, pid: "uint64", source: "category", message: "text" },
      },
      test: /^[IWEF](?:\d{4}){1,2} \d\d:\d\d:\d\d\.\d+ +\d+ \S+:\d+\](?: |$)/,
    },
    logcat: {
      options: {
        // In a list, each needs its level's width, or it could take a line of the other.
        format: {
          pattern: [LOGCAT_TIME, LOGCAT_THREADTIME].map((own) => own.replace("<level>", "<level:1>")),
        },
        // It marks where each of its buffers begins.
        comment: "--------- ",
        multiline: true,
        columns: { ...entry, ...all("uint32", "pid", "tid"), tag: "category", message: "text" },
      },
      test: /^\d\d-\d\d \d\d:\d\d:\d\d\.\d{3} +(?:\d+ +\d+ [VDIWEFA] |[VDIWEFA]\/[^(]*\( *\d+\):)/,
    },
  } as const;
}

type NamedLogs = ReturnType<typeof namedLogs>;

export const NAMED_LOGS: NamedLogs = /* @__PURE__ */ namedLogs() satisfies Record<string, NamedLog>;

/** The options that read each common log, by its name. */
export const knownLogs = /* @__PURE__ */ (() =>
  Object.fromEntries(Object.entries(NAMED_LOGS).map(([name, { options }]) => [name, options])))() as {
  readonly [Name in keyof NamedLogs]: NamedLogs[Name]["options"];
};

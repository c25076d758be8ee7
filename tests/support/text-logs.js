// Random text logs, with plain readings of them by regular expressions.

import { bytesOf, same, textOf } from "./calls.js";
import { readLog } from "./logs.js";
import { utf8 } from "./tables.js";
import { damage } from "./texts.js";

const UNTIL = Date.UTC(2026, 11, 21);
const pad = (n, width = 2) => `${n}`.padStart(width, "0");
const word = (random) => random.text(random.int(1, random.pick([6, 24])), "abcXYZ019._/");
const prose = (random) =>
  Array.from({ length: random.int(1, 9) }, () =>
    random.pick([word(random), "é€", "\\n", "[x]", "a: b", "\t", '"']),
  )
    .join(" ")
    .trim() || "x";

/** The ways to write a time, as functions of its parts in UTC. They return the text, and whether it has milliseconds. */
const SPELLINGS = [
  ({ iso }) => [iso, true],
  ({ iso }) => [iso.replace("T", " ").replace(".", ",").slice(0, -1), true],
  ({ iso }) => [iso.replace("T", " ").replaceAll("-", "/").slice(0, 19)],
  ({ iso }) => [`${iso.slice(0, 23).replace("T", " ")}456 +0000`, true],
  ({ iso }) => [`${iso.slice(0, 19).replace("T", " ")} UTC`],
  ({ iso }) => [`${iso.slice(0, 19).replace(/[-:]/g, "")}Z`],
  ({ month, day, clock }) => [`${month} ${`${day}`.padStart(2)} ${clock}`],
  ({ month, day, clock, millis }) => [`${month} ${pad(day)} ${clock}.${millis}000`, true],
  ({ weekday, month, day, clock, millis, year }) => [
    `${weekday} ${month} ${pad(day)} ${clock}.${millis} ${year}`,
    true,
  ],
  ({ weekday, month, day, clock, year }) => [`${weekday}, ${day} ${month} ${year} ${clock} +0000`],
  ({ month, day, clock, year }) => [`${pad(day)}/${month}/${year}:${clock} +0000`],
  ({ month, day, clock, year, millis }) => [`${pad(day)}-${month}-${year} ${clock}.${millis}`, true],
  ({ month, day, clock, year, hour }) => [
    `${month} ${day}, ${year} ${hour % 12 || 12}${clock.slice(2)} ${hour < 12 ? "AM" : "PM"}`,
  ],
];
const LAYOUTS = {
  "%m%d %T.%f": ({ iso, clock, millis }) => [
    `${iso.slice(5, 7)}${iso.slice(8, 10)} ${clock}.${millis}000`,
    true,
  ],
  "%y/%m/%d %T": ({ iso, clock }) => [`${iso.slice(2, 10).replaceAll("-", "/")} ${clock}`],
  "%F %T.%f %Z": ({ time }) => [
    `${new Date(time - 7 * 36e5).toISOString().slice(0, 23).replace("T", " ")} PDT`,
    true,
  ],
  "%A %B %e %I:%M:%S %p %Z %Y": ({ date, day, hour, clock, year }) => [
    `${["weekday", "month"].map((part) => NAMES[part].format(date)).join(" ")} ${day} ${pad(hour % 12 || 12)}${clock.slice(2)} ${hour < 12 ? "am" : "PM"} GMT ${year}`,
  ],
};
const NAMES = Object.fromEntries(
  ["weekday", "month"].map((part) => [
    part,
    new Intl.DateTimeFormat("en", { [part]: "long", timeZone: "UTC" }),
  ]),
);

/** A time within the year before `UNTIL`, as its text and its value. */
function randomTime(random, spell) {
  const time = UNTIL - random.int(0, 360 * 86400) * 1000 - random.int(0, 999);
  const date = new Date(time);
  const [weekday, day, month, year, clock] = date.toUTCString().split(/,? /);
  const parts = {
    time,
    date,
    iso: date.toISOString(),
    weekday,
    day: +day,
    month,
    year,
    clock,
    hour: date.getUTCHours(),
    millis: pad(time % 1000, 3),
  };
  const [text, hasMillis] = spell(parts);
  return [text, hasMillis ? time : time - (time % 1000)];
}

const TIME = { type: "time", until: UNTIL, abbreviations: { PDT: "-07:00" } };
const latin = (text) => textOf(utf8(text));

/** Entries read back exactly. Once they are damaged, the paths agree, and each line is delivered or reported. */
function checkEntries(paths, random, options, makeEntry) {
  const multiline = random.chance(0.5);
  const lineEnd = random.pick(["\n", "\n", "\r\n"]);
  const entries = Array.from({ length: 120 }, () => {
    const [first, cells, message] = makeEntry();
    const more =
      multiline && random.chance(0.3)
        ? Array.from({ length: random.int(0, 5) }, () =>
            random.pick(["", " ", `\tat ${word(random)}`, `Caused by: ${prose(random)}`, "12 more"]),
          )
        : [];
    const tail = more.length > 0 ? `\n${more.join("\n")}\n  end` : "";
    return {
      text: first + tail + (random.chance(0.05) ? "\n \n" : ""),
      row: [...cells, message + tail, first + tail],
    };
  });
  const all = { ...options, multiline, columns: { ...options.columns, message: "text", whole: "line" } };
  const lines = latin(entries.map(({ text }) => text).join("\n")).split("\n");
  const { rows, problems, warnings } = readLog(paths, bytesOf(lines.join(lineEnd)), all);
  same([problems, warnings, rows.length], [[], [], entries.length], all);
  for (const [n, { row }] of entries.entries()) same(rows[n], row, all);

  const damaged = lines.map((line) =>
    random.chance(0.3) ? damage(random, line, " \t[]:-.,0192TZ<>\xff") : line,
  );
  const more = {
    strict: random.chance(0.2),
    maxLineLength: random.pick([undefined, 300]),
    answer: random.pick(["skip", "missing"]),
  };
  readLog(paths, bytesOf(damaged.join(lineEnd)), { ...all, ...more });
  const each = readLog(paths, bytesOf(damaged.join(lineEnd)), { ...all, multiline: false });
  const isRow = (line) => /[^ \t]/.test(line) && !(options.format === "syslog" && /^-- .* --\s*$/.test(line));
  same(each.rows.length + each.problems.length, damaged.filter(isRow).length, all);
}

/** A quoted field's text as JSON or nginx escapes it, and its value. */
function randomQuoted(random) {
  const value = Array.from({ length: random.int(0, 5) }, () =>
    random.pick([word(random), word(random), " ", '" ', "\\", "\t", random.pick(["\n", "é"])]),
  ).join("");
  const hex = (byte) => `\\x${pad(byte.charCodeAt(0).toString(16))}`;
  const text = random.chance(0.8)
    ? JSON.stringify(value).slice(1, -1)
    : latin(value).replace(/[^ !#-[\]-~]/g, hex);
  return [text, value];
}

export function checkPatterns(paths, random) {
  const layout = random.chance(0.3) ? random.pick(Object.keys(LAYOUTS)) : undefined;
  const spellings = layout
    ? [LAYOUTS[layout]]
    : Array.from({ length: random.pick([1, 1, 3]) }, () => random.pick(SPELLINGS));
  const field = layout ? `<time:${layout}>` : "<time>";
  const [start, wrap] = random.pick([
    [field, (text) => text],
    [`[${field}]`, (text) => `[${text}]`],
    [`<_:1>${field}`, (text) => `I${text}`],
  ]);
  const hasQuoted = random.chance(0.5);
  const head = `${start}${hasQuoted ? ' "<said:quoted>" "<_:quoted>"' : ""} <level>`;
  const pattern = [`${head} [<thread>] <n>: <message>`, `${head} <n>: <message>`];
  const columns = {
    time: TIME,
    level: "category",
    thread: "text",
    n: "int32",
    ...(hasQuoted && { said: "text" }),
  };
  checkEntries(paths, random, { format: { pattern }, columns }, () => {
    const [text, time] = randomTime(random, random.pick(spellings));
    const [level, n] = [
      random.pick(["INFO", "WARN", "ALERT", "AMQP"]),
      random.pick([null, random.int(0, 1e6)]),
    ];
    const thread = random.pick([null, "", `${word(random)} ${word(random)}`]);
    const message = thread === null ? word(random) : random.pick(["", prose(random)]);
    const gap = () => random.pick([" ", " ", "  ", "\t"]);
    const [escaped, said] = randomQuoted(random);
    const quoted = hasQuoted ? ` "${escaped}"${gap()}"${randomQuoted(random)[0]}"` : "";
    return [
      `${wrap(text)}${quoted}${gap()}${level}${gap()}${thread === null ? "" : `[${thread}${random.pick(["", "  "])}] `}${n ?? "-"}:${message && gap()}${message}`,
      [time, level, thread, n, ...(hasQuoted ? [said] : [])],
      message,
    ];
  });
}

const FACILITIES = { kern: 0, daemon: 3, auth: 4, authpriv: 10, local7: 23 };
const SEVERITIES = { emerg: 0, err: 3, warn: 4, info: 6, debug: 7 };

/** A line up to its tag as BSD, BusyBox or OpenWrt writes it, with its time, host, facility and severity. */
function withPriorityWord(random, host) {
  const [[facility, high], [severity, low]] = [FACILITIES, SEVERITIES].map((names) =>
    random.pick(Object.entries(names)),
  );
  const name = `${facility}.${severity}`;
  const words = random.pick([`<${name}> ${host}`, `<${high}.${low}> ${host}`, `${host} ${name}`, name]);
  const [text, time] = randomTime(random, SPELLINGS[words === name ? 8 : 6]);
  return [`${text} ${words}`, time, words === name ? null : host, high, low];
}

export function checkSyslog(paths, random) {
  const columns = {
    time: TIME,
    host: "category",
    app: "text",
    pid: "uint32",
    facility: "uint8",
    severity: "uint8",
    msgid: "text",
    data: "text",
  };
  checkEntries(paths, random, { format: "syslog", columns }, () => {
    const maybe = (value) => (random.chance(0.7) ? value : null);
    const priority = maybe(random.int(0, 191));
    const [start, numbers] =
      priority === null ? ["", [null, null]] : [`<${priority}>`, [priority >> 3, priority & 7]];
    const [host, app, message] = [
      random.pick(["pm", "fe80::", `h${word(random)}`]),
      maybe(word(random)),
      `m ${prose(random)}`,
    ];
    const pid = app && maybe(random.int(0, 4e6));
    const tag = app ? `${app}${pid === null ? "" : `[${pid}]`}: ` : "";
    if (random.chance(0.3)) {
      const [head, time, own, ...named] = withPriorityWord(random, host);
      return [`${head} ${tag}${message}`, [time, own, app, pid, ...named, null, null], message];
    }
    if (random.chance(0.6)) {
      const [text, time] = randomTime(random, random.pick([SPELLINGS[0], SPELLINGS[6], SPELLINGS[7]]));
      const own = app ? maybe(host) : host;
      const name = own === "pm" && text.endsWith("Z") ? "web" : own;
      return [
        `${start}${text} ${name ? `${name} ` : ""}${tag}${message}`,
        [time, name, app, pid, ...numbers, null, null],
        message,
      ];
    }
    const [text, time] = maybe(randomTime(random, SPELLINGS[0])) ?? ["-", null];
    const [msgid, data] = [maybe("ID47"), maybe('[a@1 b="c \\] \\" \\\\"][d e="]"]')];
    const fields = [host, app, pid, msgid, data].map((value) => value ?? "-");
    return [
      `${start}1 ${text} ${fields.join(" ")} ${random.pick(["", "\ufeff"])} ${message}`,
      [time, host, app, pid, ...numbers, msgid, data],
      ` ${message}`,
    ];
  });
}

/** Writes a part of a line, given as a string of bytes, as each runtime does. */
const WRAPPERS = {
  cri: (time, stream, part, isLast) => `${time} ${stream} ${isLast ? "F" : "P"} ${part}`,
  docker: (time, stream, part, isLast) =>
    JSON.stringify({ log: isLast ? `${part}\n` : part, stream, time }).replaceAll("<", "\\u003c"),
};

/** Wraps lines, of which a share are cut at random bytes. A line of the other stream may come between two parts. */
export function wrapLines(random, format, lines, share) {
  const wrap = (...args) => WRAPPERS[format]("2026-03-01T09:00:00.123456789Z", ...args);
  const wrapped = [];
  for (let n = 0; n < lines.length; n++) {
    const [stream, other] = random.pick([
      ["stdout", "stderr"],
      ["stderr", "stdout"],
    ]);
    // That line ends first, and so must be the earlier one.
    let between = random.chance(share / 2) && n + 1 < lines.length ? lines[n++] : undefined;
    let rest = lines[n];
    for (; between !== undefined || random.chance(share); between = undefined) {
      const cut = random.int(0, rest.length);
      wrapped.push(wrap(stream, rest.slice(0, cut), false));
      if (between !== undefined) wrapped.push(wrap(other, between, true));
      rest = rest.slice(cut);
    }
    wrapped.push(wrap(stream, rest, true));
  }
  return wrapped;
}

export function checkContainers(paths, random) {
  const format = random.pick(["cri", "docker"]);
  const message = random.pick(["jsonl", "logfmt", { pattern: "<n> <text>" }]);
  const sent = Array.from({ length: 150 }, (_, n) => [
    n,
    `<${prose(random)}${message.pattern && random.chance(0.1) ? "\r😀" : ""}`,
  ]);
  const write = ([n, text]) =>
    message.pattern
      ? `${n} ${text}`
      : message === "jsonl"
        ? JSON.stringify({ n, text })
        : `n=${n} text=${JSON.stringify(text)}`;
  const wrapped = wrapLines(
    random,
    format,
    sent.map((cells) => latin(write(cells))),
    random.pick([0, 0.05, 0.5]),
  );
  const options = { format, message, columns: { n: "int32", text: "text" } };
  same(
    readLog(paths, bytesOf(wrapped.join("\n")), options),
    { rows: sent, problems: [], warnings: [] },
    options,
  );

  const damaged = wrapped.map((line) =>
    random.chance(0.2) ? damage(random, line, ' "\\\rnPF:{}\xff') : line,
  );
  const columns = {
    ...options.columns,
    time: "time64",
    stream: "category",
    message: "text",
    whole: random.pick(["line", undefined]),
  };
  const more = {
    columns: JSON.parse(JSON.stringify(columns)),
    maxLineLength: random.pick([undefined, 200]),
    answer: random.pick(["skip", "missing"]),
  };
  readLog(paths, bytesOf(damaged.join(random.pick(["\n", "\r\n"]))), { ...options, ...more });
}

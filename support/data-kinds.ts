// Many kinds of ordinary data, so that no encoder is tuned to one. Some are made, and the rest found on this machine.
import { spawnSync } from "node:child_process";
import { closeSync, existsSync, mkdtempSync, openSync, readdirSync, readFileSync, readSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";
import { photoLikeImage } from "./images.js";
import { type Random, seededRandom } from "./random.js";
import { SHAPES } from "./shapes.js";

export interface DataKind {
  name: string;
  bytes: Uint8Array;
}

/** A found file is cut to this length. */
const MAX_LENGTH = 1_500_000;
const PHOTO = { width: 640, height: 480, components: 3, bitDepth: 8 };
const SCREENSHOT_ROW = 1320 * 4;

const project = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));
const publicFile = (path: string): string => join(process.env.BITLOOM_DATA ?? "../shared/data", path);
const bytesOf = ({ buffer }: ArrayBufferView): Uint8Array => new Uint8Array(buffer);

function lines(count: number, line: (index: number) => string): Uint8Array {
  return new TextEncoder().encode(Array.from({ length: count }, (_, index) => `${line(index)}\n`).join(""));
}

function pick<T>(random: Random, choices: T[]): T {
  return choices[random(1 + random(choices.length))];
}

function hex(random: Random, digits: number): string {
  return Array.from({ length: digits }, () => random(16).toString(16)).join("");
}

/** Numbers of which each is `step` more than the last. */
function walk(length: number, step: () => number): number[] {
  let value = 0;
  return Array.from({ length }, () => {
    value += step();
    return value;
  });
}

/** Each byte less the one `distance` before it, as PNG's Sub and Up filters have it. */
function filtered(bytes: ArrayLike<number>, distance: number): Uint8Array {
  return Uint8Array.from(bytes, (byte, index) => byte - (bytes[index - distance] ?? 0));
}

function sparseFloats(): Uint8Array {
  const floats = new Float32Array(500_000);
  for (let index = 0; index < floats.length; index += 1 + ((index * 7919) % 211)) floats[index] = index % 13;
  return bytesOf(floats);
}

function fixedRecords(random: Random): Uint8Array {
  const view = new DataView(new ArrayBuffer(32 * 25_000));
  for (let index = 0; index < 25_000; index++) {
    view.setUint32(32 * index, 1_000_000 + index, true);
    view.setUint32(32 * index + 4, 1_767_225_600 + 7 * index + random(7), true);
    view.setUint16(32 * index + 8, random(1 + random(500)), true);
    view.setFloat64(32 * index + 16, random(20_000) / 100, true);
    view.setUint8(32 * index + 24, random(3));
  }
  return bytesOf(view);
}

function accessLog(random: Random): Uint8Array {
  const paths = ["/", "/app.js", "/api/items", "/api/items/search", "/login", "/images/logo.png", "/robots.txt"];
  const agents = ["Mozilla/5.0 (X11; Linux x86_64) Firefox/140.0", "Mozilla/5.0 (iPhone) Safari/605.1", "curl/8.5.0"];
  return lines(8000, (index) => {
    const time = new Date(1_767_225_600_000 + 900 * index + random(900)).toISOString();
    const request = `"GET ${pick(random, paths)} HTTP/1.1" ${pick(random, [200, 304, 404, 500])} ${random(9000)}`;
    return `192.0.2.${random(1 + random(255))} - - [${time}] ${request} "${pick(random, agents)}"`;
  });
}

function jsonEvent(random: Random, index: number): string {
  const type = pick(random, ["view", "click", "scroll", "purchase"]);
  return JSON.stringify({ id: hex(random, 16), time: 1_767_225_600 + index, type, user: random(900), ok: true });
}

/** The start of a file, if it is there. */
function head(path: string): Uint8Array | undefined {
  if (!existsSync(path)) return undefined;
  const bytes = new Uint8Array(MAX_LENGTH);
  const file = openSync(path, "r");
  const length = readSync(file, bytes);
  closeSync(file);
  return bytes.slice(0, length);
}

/** The start of the files under `folder` whose names end in `ending`, each after `change`, joined. */
function joined(folder: string, ending: string, change = (bytes: Uint8Array) => bytes): Uint8Array | undefined {
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
  const paths = names.filter((name) => name.endsWith(ending)).map((name) => join(folder, name));
  const files = paths.sort().slice(0, 200);
  return Buffer.concat(files.map((path) => change(readFileSync(path)))).subarray(0, MAX_LENGTH);
}

/** The start of what a command prints, if it is installed. */
function printed(command: string, ...parameters: string[]): Uint8Array | undefined {
  return spawnSync(command, parameters, { maxBuffer: 2 ** 26 }).stdout?.subarray(0, MAX_LENGTH);
}

function database(): Uint8Array | undefined {
  const folder = mkdtempSync(join(tmpdir(), "bitloom-"));
  const path = join(folder, "orders.db");
  const rows = "select value, 'customer ' || (value * value % 997), value * 7919 % 10000 / 100.0";
  const table = `create table orders(id integer primary key, name, price); insert into orders ${rows}`;
  printed("sqlite3", path, `${table} from generate_series(1, 20000); create index names on orders(name)`);
  const bytes = head(path);
  rmSync(folder, { recursive: true });
  return bytes;
}

function screenshot(): Uint8Array | undefined {
  const packed = head(publicFile("../screenshot.rgba.gz"));
  return packed && gunzipSync(packed);
}

const KINDS: Record<string, (random: Random) => Uint8Array | undefined> = {
  screenshot,
  "screenshot, filtered": () => filtered(screenshot()?.subarray(0, 400 * SCREENSHOT_ROW) ?? [], SCREENSHOT_ROW),
  photograph: (random) => Uint8Array.from(photoLikeImage(random, PHOTO).samples),
  "photograph, filtered": (random) => filtered(photoLikeImage(random, PHOTO).samples, 3),
  "sparse floats": sparseFloats,
  "sorted integers": (random) => bytesOf(Uint32Array.from(walk(200_000, () => random(200)))),
  "64-bit times": (random) =>
    bytesOf(
      BigInt64Array.from(
        walk(100_000, () => 990 + random(20)),
        BigInt,
      ),
    ),
  measurements: (random) =>
    bytesOf(
      Float64Array.from(
        walk(100_000, () => random(21) - 10),
        (sum) => sum / 100,
      ),
    ),
  "fixed records": fixedRecords,
  "sensor table": () =>
    lines(60_000, (index) => `2026-01-01,sensor-${index % 8},ok,0,0,0,0,0,0,0,0,0,0,${index % 977 ? 0 : 1}`),
  "number table": (random) => lines(40_000, (index) => `${index},${random(1000) / 10},${random(100_000)},${random(2)}`),
  "access log": accessLog,
  "JSON events": (random) => lines(10_000, (index) => jsonEvent(random, index)),
  "hex digests": (random) => lines(8000, () => hex(random, 64)),
  DNA: (random) => lines(8000, () => Array.from({ length: 60 }, () => "AATTCG"[random(6)]).join("")),
  "Fibonacci word": () => SHAPES["Fibonacci word"](1_346_269).map((bit) => 96 + bit),
  prose: () => head(publicFile("corpus/lcet10.txt")),
  HTML: () => head(publicFile("corpus/html")),
  "source code": () => joined(project("node_modules/@types/node"), ".d.ts"),
  "lock file": () => head(project("package-lock.json")),
  "package log": () => head("/var/log/dpkg.log"),
  "package list": () => head("/var/lib/dpkg/status"),
  database,
  "tar archive": () => printed("tar", "-cf", "-", "--sort=name", "-C", project("node_modules/pako"), "."),
  "gzip files": () => joined(project("node_modules/@types/node"), ".d.ts", gzipSync),
  base64: () => Buffer.from(Buffer.from(head(publicFile("corpus/fireworks.jpeg")) ?? []).toString("base64")),
  fonts: () => joined("/usr/share/fonts", "Regular.ttf"),
  audio: () => printed("ffmpeg", "-i", publicFile("media/mono.flac"), "-f", "s16le", "-"),
  "8-bit audio": () => printed("ffmpeg", "-i", publicFile("media/stereo-8bit.flac"), "-f", "u8", "-"),
  "machine code": () => head("/bin/bash"),
  WebAssembly: () => head(project("node_modules/@bokuweb/zstd-wasm/dist/common/zstd.wasm")),
};

/** Every kind that this machine has, or those of them that are named. */
export function dataKinds(names: string[] = Object.keys(KINDS)): DataKind[] {
  return names.flatMap((name) => {
    const bytes = KINDS[name](seededRandom(name.length));
    return bytes?.length ? [{ name, bytes: new Uint8Array(bytes) }] : [];
  });
}

/** The most that an encoder's output may be: 3% over the reference's, and 0.05% of the input. */
export function allowedSize(referenceSize: number, inputLength: number): number {
  return 1.03 * referenceSize + 0.0005 * inputLength;
}

// Makes one reader tell what it reads. The methods are wrapped on that instance alone, so other readers pay nothing.
import { type ByteSource, toBytes } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import { inspecting, type Watcher } from "../../bitio/watcher.js";

/** The methods that read, move or refuse. A stream need not have them all. */
const METHODS = [
  "readBits",
  "readBit",
  "readSigned",
  "readBigBits",
  "readBytes",
  "readArray",
  "readMarker",
  "peekBits",
  "skip",
  "align",
  "advance",
  "seek",
  "reset",
  "expectEnd",
] as const;

export type Method = (typeof METHODS)[number];

export interface MethodWatcher extends Watcher {
  /** Gives `run()`, which is the call of `method`. */
  call<T>(reader: BitReader, method: Method, run: () => T): T;
  /** `reader` was given more input. */
  appended(reader: BitReader, chunk: Uint8Array): void;
}

type Methods = Record<string, ((...parameters: unknown[]) => unknown) | undefined>;

const inherited = (reader: BitReader): Methods => Object.getPrototypeOf(reader);

/** A sub-reader copies the wrappers, so they go by `this`. */
function wrapperOf(method: Method): (this: BitReader, ...parameters: unknown[]) => unknown {
  return function (...parameters) {
    const run = (): unknown => inherited(this)[method]?.apply(this, parameters);
    return this.watcher ? (this.watcher as MethodWatcher).call(this, method, run) : run();
  };
}

/** The codes' fast paths and bulk loops pass by the methods. They all go by `fastEnd`, which this sets. */
function setExhausted(this: BitReader, exhausted: boolean): void {
  inherited(this).setExhausted?.call(this, exhausted);
  this.fastEnd = -1;
}

function append(this: BitReader, bytes: ByteSource): void {
  inherited(this).append?.call(this, bytes);
  (this.watcher as MethodWatcher | undefined)?.appended(this, toBytes("bytes", bytes));
}

/** A reader that is opened on nothing has no place in the input until `append` gives it some. */
export function watchOnceAppended(reader: BitReader): void {
  reader.append = function (bytes) {
    inherited(this).append?.call(this, bytes);
    Reflect.deleteProperty(this, "append");
    inspecting.listener?.opened(this, toBytes("bytes", bytes));
  };
}

let wrappers: [Method, ReturnType<typeof wrapperOf>][] | undefined;

export function watch(reader: BitReader, watcher: MethodWatcher): void {
  wrappers ??= METHODS.map((method) => [method, wrapperOf(method)]);
  for (const [method, wrapper] of wrappers) if (method in reader) (reader as unknown as Methods)[method] = wrapper;
  reader.setExhausted = setExhausted;
  reader.append = append;
  reader.watcher = watcher;
  reader.fastEnd = -1;
}

export function unwatch(reader: BitReader): void {
  Reflect.deleteProperty(reader, "append");
  if (!reader.watcher) return;
  reader.watcher = undefined;
  // Taking properties off in the reverse of their order keeps an object quick.
  for (const method of [...METHODS, "setExhausted"].reverse()) Reflect.deleteProperty(reader, method);
  reader.setExhausted(reader.exhausted);
}

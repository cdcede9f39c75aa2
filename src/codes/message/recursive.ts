import { checkFunction, checkInteger, checkOptions } from "../../bitio/arguments.js";
import { DecodeError } from "../../bitio/errors.js";
import type { Code } from "../code.js";
import { contentStreams, enterRepeater, leaveRepeater } from "./core/limits.js";
import { adopt, MessageCode, type Schema } from "./core/message-code.js";

/** Options of `recursive`. */
export interface RecursiveOptions {
  /** How many levels a value may have, the outermost included. The default is 100. */
  maxDepth?: number;
}

/**
 * A description that contains itself, such as a tree. It adds no bits. A value of more than `maxDepth` levels, or with
 * a cycle, is refused in both directions.
 *
 * @example
 * type Tree = { id: number; children: Tree[] };
 * const tree = recursive<Tree>((self) => struct({ id: uint(8), children: array(self, { maxLength: 7 }) }));
 */
export function recursive<T>(describe: (self: Schema<T>) => Code<T>, options?: RecursiveOptions): Schema<T> {
  checkFunction("describe", describe);
  const { maxDepth = 100 } = checkOptions(options);
  checkInteger("maxDepth", maxDepth, 1);
  const tooDeep = `value must be nested at most ${maxDepth} deep (maxDepth)`;
  let body: MessageCode<T> | undefined;
  let depth = 0;
  /** The stream that `depth` counts in. A getter or a mapper that uses this code on another starts from 0. */
  let counted: object | undefined;

  function described(): MessageCode<T> {
    if (body) return body;
    throw new TypeError("self must not be read, written or measured before describe has returned");
  }

  /** Runs `step` one level down, or `refuse` if that is too deep. */
  function descend<S extends object, A, R>(
    stream: S,
    step: (stream: S, argument: A) => R,
    argument: A,
    refuse: (stream: S) => Error,
  ): R {
    const outerDepth = depth;
    const outerStream = counted;
    const level = stream === counted || contentStreams.has(stream) ? depth + 1 : 1;
    if (level > maxDepth) throw refuse(stream);
    const wasInside = enterRepeater();
    depth = level;
    counted = stream;
    try {
      return step(stream, argument);
    } finally {
      depth = outerDepth;
      counted = outerStream;
      leaveRepeater(wasInside);
    }
  }

  const unwritable = (): Error => new RangeError(tooDeep);
  const unreadable = ({ bitOffset }: { bitOffset: number }): Error =>
    new DecodeError("depth-limit", tooDeep, bitOffset);

  // The zeros after an overflow could spell a value without end, so none is read.
  const self: MessageCode<T> = new MessageCode<T>({
    put: (writer, value) => descend(writer, described().put, value, unwritable),
    take: (reader) => (reader.overflowed ? undefined : descend(reader, described().take, undefined, unreadable)) as T,
    copy: (baseline) => described().copy(baseline),
    change(value, baseline) {
      // A compressed field writes its content while it compares, so levels count here too, under `self` as the stream.
      const change = descend(self, () => described().change(value, baseline), undefined, unwritable);
      return change && ((writer) => descend(writer, change, undefined, unwritable));
    },
    takeChange: (reader, baseline) => descend(reader, described().takeChange, baseline, unreadable),
  });
  body = adopt("the result of describe", describe(self));
  return self;
}

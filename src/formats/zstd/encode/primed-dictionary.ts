import { viewOf } from "../../../bitio/arguments.js";
import type { RepeatAwareMatchFinder } from "../../../codes/lz/finders/repeat-aware.js";

/**
 * A dictionary's content, indexed, with room after it for a message no longer than itself. Short messages tend to share
 * a dictionary, and comparing it and copying its tables is far quicker than indexing it again.
 */
export class PrimedDictionary {
  /** It has indexed the content and nothing else. */
  readonly finder: RepeatAwareMatchFinder;
  bytes = new Uint8Array(0);
  view = viewOf(this.bytes);
  contentLength = 0;
  private inputLength = 0;

  constructor(finder: RepeatAwareMatchFinder) {
    this.finder = finder;
  }

  /** Holds `content` from now on, in tables sized for `inputLength`. */
  load(content: Uint8Array, inputLength: number): void {
    const isHeld = content.length === this.contentLength && startsWith(this.view, viewOf(content));
    if (isHeld && inputLength === this.inputLength) return;
    if (this.bytes.length < 2 * content.length) {
      this.bytes = new Uint8Array(2 * content.length);
      this.view = viewOf(this.bytes);
    }
    this.bytes.set(content);
    this.contentLength = content.length;
    this.inputLength = inputLength;
    this.finder.reset(inputLength);
    this.finder.find(this.bytes, content.length, content.length);
  }
}

function startsWith(whole: DataView, prefix: DataView): boolean {
  const length = prefix.byteLength | 0;
  let difference = 0;
  let at = 0;
  for (; at < length - 7; at = (at + 8) | 0) {
    difference |= whole.getInt32(at, true) ^ prefix.getInt32(at, true);
    difference |= whole.getInt32((at + 4) | 0, true) ^ prefix.getInt32((at + 4) | 0, true);
  }
  for (; at < length; at++) difference |= whole.getUint8(at) ^ prefix.getUint8(at);
  return difference === 0;
}

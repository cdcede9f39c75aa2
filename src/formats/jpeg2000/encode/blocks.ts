import { MqContexts } from "../../../codes/entropy/mq/mq-contexts.js";
import { MqEncoder } from "../../../codes/entropy/mq/mq-encoder.js";
import {
  cleanupPass,
  decisionList,
  loadBitPlane,
  loadBlock,
  refinementPass,
  significancePass,
} from "./coding-passes.js";
import { INITIAL_STATES } from "./contexts.js";
import type { Region } from "./wavelet.js";

/** A code-block as one MQ codeword, which may be cut after any pass. */
export interface CodedBlock {
  /** From the highest that is not all zero. The first has one pass, and each other has three. */
  bitPlanes: number;
  /** For each count of passes from 0, how many bytes of the codeword they take. */
  lengths: number[];
  codeword: Uint8Array;
}

export class BlockEncoder {
  private readonly contexts = new MqContexts(INITIAL_STATES);
  private readonly coder = new MqEncoder(this.contexts);
  private readonly decisions = decisionList();
  private readonly empty: CodedBlock = { bitPlanes: 0, lengths: [0], codeword: new Uint8Array(0) };

  encode(plane: Int32Array, region: Region, width: number, height: number, orientation: number): CodedBlock {
    const bitPlanes = loadBlock(plane, region, width, height);
    if (bitPlanes === 0) return this.empty;
    this.contexts.reset();
    const lengths = [0];
    for (let bitPlane = bitPlanes - 1; bitPlane >= 0; bitPlane--) {
      const isFirst = bitPlane === bitPlanes - 1;
      const shift = loadBitPlane(bitPlane, isFirst, width, height);
      if (!isFirst) {
        lengths.push(this.code(significancePass(width, height, orientation, shift)));
        lengths.push(this.code(refinementPass(width, height, shift)));
      }
      lengths.push(this.code(cleanupPass(width, height, orientation, shift)));
    }
    const codeword = this.coder.finish();
    for (let passes = 1; passes < lengths.length; passes++) {
      const length = Math.min(lengths[passes], codeword.length);
      // A piece must not end in FF, as what follows it could make a marker. A decoder supplies the FF by itself.
      lengths[passes] = codeword[length - 1] === 0xff ? length - 1 : length;
    }
    return { bitPlanes, lengths, codeword };
  }

  private code(decisionCount: number): number {
    this.coder.encodeDecisions(this.decisions, decisionCount);
    return this.coder.sufficientLength;
  }
}

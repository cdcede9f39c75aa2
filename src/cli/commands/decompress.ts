import { AnyDecoder } from "../../inspect/detect/any-decoder.js";
import { inFileTerms, problemInWords } from "../../inspect/render/problems.js";
import type { Call, Command } from "../arguments.js";
import { decodeInput } from "../decode.js";
import { EXIT_BAD_DATA, Failure } from "../failure.js";
import { openInput } from "../files/input.js";
import { withOutput } from "../files/output.js";
import { COMPRESSED_FORMATS, DECODING_OPTIONS, destinationOf, OUTPUT_OPTIONS, readDecoding } from "./options.js";

async function run(call: Call): Promise<void> {
  const chosen = call.choice("format", COMPRESSED_FORMATS);
  const path = call.onlyFile();
  const { options, offset, dictionary } = await readDecoding(call);
  const input = await openInput(path, offset);
  await withOutput(destinationOf(call, [input.stats, dictionary?.stats]), async (write) => {
    const decoder = new AnyDecoder(chosen, options);
    await decodeInput(input, decoder, write);
    const { format, ok, problems } = decoder.verdict();
    if (format === "jpeg2000") {
      throw new Failure(
        `${input.name} is JPEG 2000, which bitloom inspects and verifies but does not decode`,
        EXIT_BAD_DATA,
      );
    }
    if (!ok)
      throw new Failure(`${input.name}: error ${problemInWords(inFileTerms(problems[0], offset))}`, EXIT_BAD_DATA);
  });
}

export const command: Command = {
  name: "decompress",
  operands: "FILE",
  summary: "decompress a file of any size, detecting its format",
  options: {
    ...OUTPUT_OPTIONS,
    format: { value: "NAME", help: "gzip, zlib, deflate or zstd; detected if not given" },
    ...DECODING_OPTIONS,
  },
  examples: [
    "bitloom decompress notes.txt.gz -o notes.txt",
    "bitloom decompress src.tar.zst | tar t",
    "bitloom decompress --patch-from app-1.tar update.zst -o app-2.tar",
  ],
  run,
};

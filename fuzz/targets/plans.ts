// The plan reader on damaged text and on misplaced values, and the disassembler on whatever the decoders accept.
import { DecodeError } from "bitloom";
import { assemble, disassemble, type Plan, type PlanFormat } from "bitloom/inspect";
import { parsePlan } from "../../src/inspect/assemble/parse-plan.js";
import { sampleInvalid, sampleValid } from "../../support/plans.js";
import type { Random } from "../../support/random.js";
import { drawnStreams } from "../drawn.js";
import { type FuzzTarget, outcome } from "../target.js";

const FORMATS: PlanFormat[] = ["deflate", "zlib", "gzip", "zstd"];

const ODD_VALUES: unknown[] = [
  ...[0, 1, 2, 3, 5, 15, 16, 31, 255, 256, 287, 65535, 2 ** 32, 2 ** 53, -1, 0.5, 1e300, true, false, null],
  ...["", "a", "0x1f", "ones", "rle", "compressed", "treeless", "repeat", "repeat3", "stored", "dynamic", "zstd"],
  ...[
    [],
    [[]],
    [1],
    [1, 1],
    [0, 0, 0],
    [-1, 33],
    {},
    { 0: 32 },
    { hex: "00" },
    { repeat: 3, of: [1] },
    { repeat: 1e9, of: [] },
  ],
];

const RARE_NAMES = [
  ...["HLIT", "HDIST", "runs", "distanceLengths", "XLEN", "dictionary", "cut", "Weights", "Probabilities", "FSE_Table"],
  ...["Accuracy_Log", "Repeat_Flags", "Number_of_Sequences", "Offset_Table", "Jump_Table", "Size_Format", "lastStates"],
  ...["Huffman_Tree_Description", "Literals_Block_Type", "Offsets_Mode", "bitStream", "Frame_Content_Size"],
];

function planTexts(random: Random): Uint8Array[] {
  const seed = random(2 ** 31);
  return FORMATS.flatMap((format) => [
    ...sampleValid(format, 300, seed),
    ...sampleInvalid(format, 150, seed, { strict: true }),
  ])
    .filter((stream) => stream.bytes.length < 2000 && !("output" in stream && stream.output.length > 20_000))
    .map(({ plan }) => new TextEncoder().encode(JSON.stringify(plan)))
    .filter(({ length }) => length < 1500);
}

/** A mistake must be told in the reader's own words, which start with a path or name a limit. */
function tryAssembling(plan: Plan): boolean {
  try {
    assemble(plan);
    return true;
  } catch (error) {
    if ((error instanceof RangeError || error instanceof TypeError) && /^(a )?plan\b/.test(error.message)) return false;
    throw new Error(`${error} for ${JSON.stringify(plan)}`, { cause: error });
  }
}

function checkText(input: Uint8Array, random: Random): boolean {
  const text = new TextDecoder().decode(input);
  let plan: Plan;
  try {
    plan = parsePlan(text);
  } catch (error) {
    const { message } = error as Error;
    if (!/^(line \d+, column \d+: |a plan may)/.test(message)) throw error;
    if (/given twice|not UTF-8|a plan may/.test(message)) return false;
    try {
      JSON.parse(text);
    } catch {
      return false;
    }
    throw new Error(`valid JSON was refused: ${message}`);
  }
  checkEdits(plan, random);
  return tryAssembling(plan);
}

/** Each object or list of a plan, with each of its keys. */
function placesIn(value: unknown): [Record<string, unknown>, string][] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(
    ([key, member]) => [[value as Record<string, unknown>, key], ...placesIn(member)] as ReturnType<typeof placesIn>,
  );
}

/** Damaged text is seldom JSON. So where it is, its values are changed too, or moved to other places. */
function checkEdits(plan: Plan, random: Random): void {
  const pick = <T>(items: T[]): T => items[random(items.length)];
  for (let edits = 0; edits < 8 && placesIn(plan).length > 0; edits++) {
    const edited = structuredClone(plan);
    const [[holder, key], [source, name]] = [pick(placesIn(edited)), pick(placesIn(plan))];
    const kind = random(5);
    if (kind === 0) delete holder[key];
    else if (kind === 1) holder[Array.isArray(holder) ? key : name] = structuredClone(source[name]);
    else if (kind === 2 && typeof holder[key] === "number") holder[key] += random(9) - 4;
    else holder[kind === 3 && !Array.isArray(holder) ? pick(RARE_NAMES) : key] = structuredClone(pick(ODD_VALUES));
    if (tryAssembling(edited)) plan = edited;
  }
}

function roundTrip(format: PlanFormat): FuzzTarget {
  return {
    name: `disassemble: ${format}`,
    seeds: (random) => drawnStreams(format, random(2 ** 31)).valid,
    check(input) {
      const plan = outcome(() => disassemble(input, { format, allowTrailing: true }));
      if (plan instanceof DecodeError) return false;
      if (Buffer.compare(assemble(plan), input) !== 0) throw new Error("the plan gives other bytes");
      return true;
    },
  };
}

export default [
  { name: "assemble", seeds: planTexts, check: checkText },
  ...FORMATS.map(roundTrip),
] satisfies FuzzTarget[];

import { assemble, disassemble } from "bitloom/inspect";
import { invalidStreams, validStreams } from "bitloom/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { agreeOnInvalid, agreeOnValid } from "../../../support/agreement.js";
import { sampleInvalid, sampleValid } from "../../../support/plans.js";
import { fixture } from "../../support/zstd.js";

describe.each(["deflate", "zlib", "gzip", "zstd"])("%s", (format) => {
  test("valid streams decode here and in the reference, and are disassembled bit for bit", async () => {
    await expect(agreeOnValid(format, 30, 1)).resolves.toBeUndefined();
    // node:zlib uses no dictionary for gzip.
    if (format !== "gzip") await expect(agreeOnValid(format, 5, 2, fixture("trained.dict"))).resolves.toBeUndefined();
  });

  test("invalid streams have the code that they say, and the reference refuses them", async () => {
    expect(await agreeOnInvalid(format, 100, 1, false)).toEqual({});
  });

  test("a plan is plain JSON data that gives the bytes", () => {
    for (const { plan, bytes } of [...sampleValid(format, 5, 3), ...sampleInvalid(format, 10, 3)]) {
      expect(JSON.parse(JSON.stringify(plan))).toStrictEqual(plan);
      expect(Buffer.compare(assemble(plan), bytes)).toBe(0);
    }
  });
});

describe("shrinking", () => {
  const smallest = (streams, fails) => fc.check(fc.property(streams, (stream) => !fails(stream))).counterexample[0];

  test("a valid stream comes down to the tokens that matter", () => {
    const hasLongMatch = ({ bytes }) =>
      disassemble(bytes, { format: "deflate" }).blocks.some(({ tokens }) =>
        tokens?.some((token) => Array.isArray(token) && token[0] >= 100),
      );
    expect(JSON.stringify(smallest(validStreams("deflate"), hasLongMatch).plan).length).toBeLessThan(120);
    const { plan, output } = smallest(validStreams("zstd"), ({ plan }) => JSON.stringify(plan).includes("repeat2"));
    expect([JSON.stringify(plan).length < 160, output.length < 20]).toEqual([true, true]);
  });

  test("an invalid stream keeps its fault", () => {
    const { plan } = smallest(invalidStreams("gzip"), ({ code }) => code === "bad-symbol");
    expect(plan).toEqual({ format: "gzip", members: [{ blocks: [{ tokens: [{ symbol: 286 }] }] }] });
  });
});

test("rules can be left out, and mistakes in the call are named", () => {
  const codes = (options) => new Set(sampleInvalid("zlib", 150, 1, options).map(({ code }) => code));
  expect([codes().has("trailing-data"), codes({ strict: true }).has("trailing-data")]).toEqual([false, true]);
  expect([codes().has("bad-repeat"), codes({ except: ["bad-repeat"] }).has("bad-repeat")]).toEqual([true, false]);
  expect(() => invalidStreams("zlib", { except: ["crc"] })).toThrow(/each code in except must be one of/);
  expect(() => validStreams("brotli")).toThrow(/format must be one of/);
});

import { expect, test } from "vitest";
import { compile } from "../support/compile.js";

test("what users write with the streams compiles", () => {
  const flags = ["--ignoreConfig", "--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
  expect(compile([...flags, "test/bitio/types.ts"])).toEqual({ status: 0, output: "" });
});

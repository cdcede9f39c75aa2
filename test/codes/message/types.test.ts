import { expect, test } from "vitest";
import { compile } from "../../support/compile.js";

test("the values' types are inferred", () => {
  const flags = ["--ignoreConfig", "--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
  expect(compile([...flags, "test/codes/message/types.ts"])).toEqual({ status: 0, output: "" });
});

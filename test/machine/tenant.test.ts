import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { kernel } from "../../src/codes/checksums/adler32.compiled.js";
import { Tenant } from "../../src/machine/tenant.js";
import { allowWebAssembly } from "../../src/machine/webassembly.js";

const STATE = 64;
const isWebAssembly = ({ run }) => String(run.advance).includes("[native code]");

afterEach(() => {
  allowWebAssembly(true);
  vi.unstubAllGlobals();
});

test("each tenant finds its state as it left it, whoever came between", () => {
  const size = fc.oneof(fc.integer({ min: STATE, max: 400 }), fc.integer({ min: STATE, max: 3 * kernel.sharedSize }));
  const action = fc.constantFrom("enter", "enter", "enter", "enter", "leave", "borrow", "switch");
  const step = fc.tuple(action, fc.nat(2), size, fc.constantFrom(0, 1e6));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 40, size: "max" }), (steps) => {
      const tenants = [0, 1, 2].map(() => ({ tenant: new Tenant(kernel, STATE), state: Buffer.alloc(0) }));
      for (const [turn, [what, who, end, work]] of steps.entries()) {
        const one = tenants[who];
        if (what === "borrow") kernel.borrow().bytes.fill(255);
        if (what === "switch") allowWebAssembly(work > 0);
        if (what === "leave") {
          one.tenant.leave();
          one.state = Buffer.alloc(0);
        }
        if (what === "enter") {
          const state = one.tenant.enter(end, work).bytes.subarray(STATE, end);
          const kept = Math.min(state.length, one.state.length);
          expect(state.length).toBe(end - STATE);
          expect(one.state.compare(state, 0, kept, 0, kept)).toBe(0);
          one.state = Buffer.from(state.fill(turn + 1));
        }
        for (const { tenant, state } of tenants) {
          expect(state.equals(tenant.bytes.subarray(STATE, STATE + state.length))).toBe(true);
        }
      }
    }),
  );
});

test("a displaced tenant moves back in only for a job that pays for the move", () => {
  const [first, second] = [new Tenant(kernel, STATE), new Tenant(kernel, STATE)];
  expect(first.enter(8000, 0)).toBe(kernel.shared());
  expect(second.enter(8000, 0)).toBe(kernel.shared());
  expect(isWebAssembly(first.enter(8000, 10))).toBe(false);
  expect(first.enter(8000, 8000)).toBe(kernel.shared());
});

test("state that outgrows the shared workspace gets WebAssembly memory, or else a plain buffer", () => {
  const size = 2 * kernel.sharedSize;
  expect(isWebAssembly(new Tenant(kernel, STATE).enter(size, 0))).toBe(true);
  vi.stubGlobal("WebAssembly", { Memory: () => {}, Instance: WebAssembly.Instance });
  expect(isWebAssembly(new Tenant(kernel, STATE).enter(size, 0))).toBe(false);
});

import { constants, gunzipSync, gzipSync } from "node:zlib";
import { gunzipStream, gzipStream } from "bitloom/deflate";
import { ZstdDecoder, zstdCompressStream } from "bitloom/zstd";
import { afterEach, describe, expect, test, vi } from "vitest";
import { concat, utf8 } from "../../support/bytes.js";

const MEMBER_LENGTH = 2 ** 24;
const member = gzipSync(new Uint8Array(MEMBER_LENGTH));

function gunzipMembers(count, signal) {
  const counter = { length: 0 };
  const input = new ReadableStream({
    start(controller) {
      controller.enqueue(concat(Array(count).fill(member)));
      controller.close();
    },
  });
  const sink = new WritableStream({
    write(piece) {
      counter.length += piece.length;
    },
  });
  return { counter, done: input.pipeThrough(gunzipStream()).pipeTo(sink, { signal }) };
}

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

describe.each([MessageChannel, undefined])("where MessageChannel is %o", (channel) => {
  test("a timer can stop a long stream", async () => {
    vi.stubGlobal("MessageChannel", channel);
    const { counter, done } = gunzipMembers(200, AbortSignal.timeout(20));
    await expect(done).rejects.toMatchObject({ name: "TimeoutError" });
    expect(counter.length).toBeLessThan(200 * MEMBER_LENGTH);
  });

  test("fake timers do not hang it", async () => {
    vi.stubGlobal("MessageChannel", channel);
    vi.useFakeTimers();
    const { counter, done } = gunzipMembers(3);
    await done;
    expect(counter.length).toBe(3 * MEMBER_LENGTH);
  });
});

function zstdSoFar(bytes) {
  const decoder = new ZstdDecoder();
  decoder.push(bytes);
  return concat([...decoder]);
}

test.each([
  [gzipStream, (bytes) => gunzipSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH })],
  [zstdCompressStream, zstdSoFar],
])("with flush, one read of %o gives all of a write", async (makeStream, decodeSoFar) => {
  const { readable, writable } = makeStream({ flush: true });
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const received = [];
  let sent = "";
  for (const event of ["data: one\n\n", "data: two\n\n"]) {
    sent += event;
    writer.write(utf8(event));
    received.push((await reader.read()).value);
    expect(Buffer.from(decodeSoFar(concat(received))).toString()).toBe(sent);
  }
  expect(() => makeStream({ flush: 1 })).toThrow(/flush must be true or false/);
});

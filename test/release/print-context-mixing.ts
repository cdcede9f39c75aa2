import { createHash } from "node:crypto";
import { compress, decompress } from "../../examples/context-mixing.js";
import { seededRandom, textLikeBytes } from "../../support/random.js";

const data = textLikeBytes(seededRandom(1), 100_000);
const compressed = compress(data);
const isSame = decompress(compressed).join() === data.join();
console.log(`${compressed.length} ${createHash("sha256").update(compressed).digest("hex")} ${isSame}`);

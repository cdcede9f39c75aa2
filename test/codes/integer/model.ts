// The codes as their definitions state them, in bigints, with no regard for speed: each gives its fields as
// [value, width]. It shares nothing with the library.

const log2 = (n) => BigInt(n.toString(2).length - 1);
const field = (value, width) => [[BigInt.asUintN(Number(width), value), Number(width)]];
const bits = (text) => [...text].map((bit) => [BigInt(bit), 1]);

export const unary = (n, polarity = "zeros") =>
  bits(polarity === "ones" ? `${"1".repeat(Number(n))}0` : `${"0".repeat(Number(n))}1`);

export const gamma = (n) => [...unary(log2(n)), ...field(n, log2(n))];

export const delta = (n) => [...gamma(log2(n) + 1n), ...field(n, log2(n))];

const groups = (n) => (n === 1n ? [] : [...groups(log2(n)), ...bits("1"), ...field(n, log2(n))]);
export const omega = (n) => [...groups(n), ...bits("0")];

export const truncated = (m) => (n) => {
  const t = 2n ** (log2(m) + 1n) - m;
  return n < t ? field(n, log2(m)) : [...field((n + t) / 2n, log2(m)), ...field(n + t, 1)];
};

export const golomb = (m, polarity) => (n) => [...unary(n / m, polarity), ...truncated(m)(n % m)];

export const rice = (k, polarity) => (n) => [...unary(n >> k, polarity), ...field(n, k)];

export const expGolomb = (k) => (n) => [...gamma((n >> k) + 1n), ...field(n, k)];

export const signedExpGolomb = (n) => expGolomb(0n)(n > 0n ? 2n * n - 1n : -2n * n);

export const zeta = (k) => (n) => {
  const h = log2(n) / k;
  return [...unary(h), ...truncated(2n ** ((h + 1n) * k) - 2n ** (h * k))(n - 2n ** (h * k))];
};

export function fibonacci(n) {
  const terms = [1n, 2n];
  while (terms.at(-1) <= n) terms.push(terms.at(-1) + terms.at(-2));
  let digits = "1";
  let rest = n;
  for (const term of terms.filter((term) => term <= n).reverse()) {
    digits = (term <= rest ? "1" : "0") + digits;
    if (term <= rest) rest -= term;
  }
  return bits(digits);
}

export const varint = (k) => (n) =>
  n >> k === 0n ? field(n, k + 1n) : [...field(n | (1n << k), k + 1n), ...varint(k)(n >> k)];

export const signedLeb128 = (n) =>
  n >= -64n && n < 64n ? field(n & 127n, 8) : [...field(n | 128n, 8), ...signedLeb128(n >> 7n)];

export const zigzag = (model, first) => (n) => model(first + (n < 0n ? -2n * n - 1n : 2n * n));

/** The fields as bits in stream order. */
export function bitString(fields, order) {
  const digits = fields.map(([value, width]) => (width ? [...value.toString(2).padStart(width, "0")] : []));
  return digits.flatMap((list) => (order === "lsb" ? list.reverse() : list)).join("");
}

/** Bits in stream order as bytes, with zeros after them. */
export function pack(text, order) {
  const bytes = new Uint8Array(Math.ceil(text.length / 8));
  for (const [index, bit] of [...text].entries())
    bytes[index >> 3] |= bit << (order === "lsb" ? index % 8 : 7 - (index % 8));
  return bytes;
}

/** Control and format characters (bidirectional overrides are among them), line separators and lone surrogates. */
const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

const SHORT_ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Text from a stream or a file name, with all that could move the cursor or reorder a line spelt out. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const code = character.codePointAt(0) ?? 0;
    const digits = code.toString(16).padStart(2, "0");
    return SHORT_ESCAPES[character] ?? (code < 0x100 ? `\\x${digits}` : `\\u{${digits}}`);
  });
}

/** JSON that is as safe to show, and parses to the same value. `JSON.stringify` escapes only the C0 controls. */
export function printableJson(value: unknown): string {
  return JSON.stringify(value).replace(UNPRINTABLE, (character) =>
    character.replace(/[\s\S]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`),
  );
}

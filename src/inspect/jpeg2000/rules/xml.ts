// Whether a document is well-formed XML 1.0. A document type declaration is passed over, and any character beyond ASCII
// may be in a name, so some faults go unseen; but a sound document is never refused.

/** A longer document is not looked at, as it would have to become one string. */
const MAX_LENGTH = 2 ** 26;

const NAME = /[A-Za-z_:\x80-\uffff][\w.:\x80-\uffff-]*/y;
const ATTRIBUTE = /[ \t\r\n]+([A-Za-z_:\x80-\uffff][\w.:\x80-\uffff-]*)[ \t\r\n]*=[ \t\r\n]*("[^"<]*"|'[^'<]*')/y;
const TAG_END = /[ \t\r\n]*(\/?)>/y;
const TEXT = /[^<]+/y;
const REFERENCE = /&(?:([^\s&;#<]+);|#(\d+);|#x([\da-fA-F]+);)?/g;
const PREDEFINED_ENTITIES = ["lt", "gt", "amp", "apos", "quot"];

class Malformed extends Error {}

const isCharacter = (code: number): boolean =>
  code < 0x20 ? [9, 10, 13].includes(code) : code <= 0x10ffff && code !== 0xfffe && code !== 0xffff;

/** In an encoding that is neither UTF-8 nor UTF-16, the markup is still ASCII. */
function decode(bytes: Uint8Array): string {
  const start = String.fromCharCode(...bytes.subarray(0, 100));
  const utf16 = /^(\xff\xfe|<\0)/.test(start) ? "utf-16le" : /^(\xfe\xff|\0<)/.test(start) ? "utf-16be" : undefined;
  const declared = /^<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)/.exec(start)?.[1] ?? "utf8";
  try {
    return new TextDecoder(utf16, { fatal: utf16 !== undefined || /^utf-?8$/i.test(declared) }).decode(bytes);
  } catch {
    throw new Malformed(`its bytes are not ${utf16 ? "UTF-16" : "UTF-8"}`);
  }
}

class Scanner {
  private at = 0;
  private readonly open: string[] = [];
  private hasRoot = false;
  /** If so, it may declare entities. */
  private hasDoctype = false;

  constructor(private readonly text: string) {}

  scan(): void {
    const control = /[^ -\ufffd\t\r\n]/.exec(this.text)?.[0];
    if (control) throw new Malformed(`it has the forbidden character ${control.charCodeAt(0)}`);
    while (this.at < this.text.length) {
      if (this.skip("<!--")) this.comment();
      else if (this.skip("<?")) this.instruction();
      else if (this.open.length > 0 && this.skip("<![CDATA[")) this.upTo("]]>");
      else if (!this.hasRoot && !this.hasDoctype && this.skip("<!DOCTYPE")) this.doctype();
      else if (this.skip("</")) this.endTag();
      else if (this.skip("<")) this.startTag();
      else this.characterData();
    }
    if (!this.hasRoot) throw new Malformed("it has no element");
    if (this.open.length > 0) throw new Malformed("an element is not closed");
  }

  private skip(literal: string): boolean {
    const isThere = this.text.startsWith(literal, this.at);
    if (isThere) this.at += literal.length;
    return isThere;
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private upTo(end: string): void {
    const index = this.text.indexOf(end, this.at);
    if (index < 0) throw new Malformed(`a closing ${end} is missing`);
    this.at = index + end.length;
  }

  private name(): string {
    const name = this.match(NAME)?.[0];
    if (name === undefined) throw new Malformed("a < is not followed by a name");
    return name;
  }

  private comment(): void {
    this.upTo("--");
    if (!this.skip(">")) throw new Malformed("a comment has -- inside it");
  }

  private instruction(): void {
    const isFirst = this.at === "<?".length;
    if (this.name().toLowerCase() === "xml" && !isFirst) throw new Malformed("its XML declaration is not at the start");
    this.upTo("?>");
  }

  /** Declarations nest in it, and its strings, comments and instructions may hold any sign. */
  private doctype(): void {
    this.hasDoctype = true;
    for (let depth = 1; depth > 0; ) {
      this.match(/[^<>"']+/y);
      if (this.skip("<!--")) this.comment();
      else if (this.skip("<?")) this.instruction();
      else if (this.skip("<")) depth++;
      else if (this.skip(">")) depth--;
      else this.upTo(this.text[this.at++] ?? ">");
    }
  }

  private startTag(): void {
    if (this.hasRoot && this.open.length === 0) throw new Malformed("it has a second root element");
    this.hasRoot = true;
    const name = this.name();
    const attributes = new Set<string>();
    for (let found = this.match(ATTRIBUTE); found; found = this.match(ATTRIBUTE)) {
      if (attributes.has(found[1])) throw new Malformed("an element has an attribute twice");
      attributes.add(found[1]);
      this.checkReferences(found[2]);
    }
    const end = this.match(TAG_END);
    if (!end) throw new Malformed("a start tag is broken");
    if (end[1] === "") this.open.push(name);
  }

  private endTag(): void {
    if (this.name() !== this.open.pop() || this.match(TAG_END)?.[1] !== "") {
      throw new Malformed("an end tag does not match its start tag");
    }
  }

  private characterData(): void {
    const text = this.match(TEXT)?.[0] ?? "";
    if (this.open.length === 0 && /[^ \t\r\n]/.test(text)) throw new Malformed("it has text outside its root element");
    if (text.includes("]]>")) throw new Malformed("it has ]]> in its text");
    this.checkReferences(text);
  }

  private checkReferences(text: string): void {
    for (const [, entity, decimal, hex] of text.matchAll(REFERENCE)) {
      const code = hex ? Number.parseInt(hex, 16) : Number(decimal);
      if (entity ? this.hasDoctype || PREDEFINED_ENTITIES.includes(entity) : isCharacter(code)) continue;
      throw new Malformed("an & does not start a known reference");
    }
  }
}

/** What is wrong with the document, if anything: `"it has no element"`. */
export function xmlFault(bytes: Uint8Array): string | undefined {
  try {
    if (bytes.length <= MAX_LENGTH) new Scanner(decode(bytes)).scan();
    return undefined;
  } catch (error) {
    if (error instanceof Malformed) return error.message;
    throw error;
  }
}

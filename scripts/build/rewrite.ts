import { parseAst } from "rolldown/parseAst";

/** An ESTree node. */
export interface Node {
  type: string;
  start: number;
  end: number;
  // biome-ignore lint/suspicious/noExplicitAny: each type of node has fields of its own.
  [field: string]: any;
}

export function parse(source: string, lang: "js" | "ts" = "js"): Node {
  return parseAst(source, { lang }) as unknown as Node;
}

export function childrenOf(node: Node): Node[] {
  const children: Node[] = Object.values(node).flatMap((value) => [value].flat().filter((each) => each?.type));
  children.sort((a, b) => a.start - b.start);
  // The two names of `{ name }` are one piece of text.
  return children.filter((child, index) => child.start !== children[index + 1]?.start);
}

export function descendantsOf(node: Node): Node[] {
  return [node, ...childrenOf(node).flatMap(descendantsOf)];
}

/** The text of `node`, with each child's replaced by what `print` makes of it. */
export function printWith(source: string, node: Node, print: (child: Node) => string): string {
  let text = "";
  let at = node.start;
  for (const child of childrenOf(node)) {
    text += source.slice(at, child.start) + print(child);
    at = child.end;
  }
  return text + source.slice(at, node.end);
}

export function lineBreaksOf(text: string): string {
  return text.replace(/.+/g, "");
}
